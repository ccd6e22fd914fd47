// Creating, loading and storing arrays of every type, and the exceptions of each instruction in their order.
public class ArrayInstructions {
    static void loadsAndStores(int i) {
        boolean[] z = new boolean[2]; byte[] b = new byte[2]; char[] c = new char[2]; short[] s = new short[2];
        int[] n = new int[2]; long[] l = new long[2]; float[] f = new float[2]; double[] d = new double[2];
        String[] o = new String[2];
        for (int type = 0; type < 9; type++) {
            try {
                switch (type) {
                    case 0 -> z[i] = true;
                    case 1 -> b[i] = -128;
                    case 2 -> c[i] = 0xffff;
                    case 3 -> s[i] = -32768;
                    case 4 -> n[i] = Integer.MIN_VALUE;
                    case 5 -> l[i] = Long.MIN_VALUE + 1;
                    case 6 -> f[i] = -0f;
                    case 7 -> d[i] = Double.MIN_VALUE;
                    default -> o[i] = "stored";
                }
            } catch (ArrayIndexOutOfBoundsException e) {
                Check.print("store", type, e);
            }
            try {
                Object loaded = switch (type) {
                    case 0 -> z[i]; case 1 -> b[i]; case 2 -> (int) c[i]; case 3 -> s[i]; case 4 -> n[i];
                    case 5 -> l[i]; case 6 -> f[i]; case 7 -> d[i]; default -> o[i];
                };
                Check.print("load", type, loaded);
            } catch (ArrayIndexOutOfBoundsException e) {
                Check.print("load", type, e);
            }
        }
        Check.print(z, b, (int) c[0], (int) c[1], s, n, l, f, d, o, o.length);
    }

    static void store(Object[] array, int index, Object value) {
        try {
            array[index] = value;
            Check.print("stored in", array.getClass());
        } catch (RuntimeException e) {
            Check.print(e);
        }
    }

    static void create(int a, int b) {
        try { Check.print(new int[a], new Object[a]); } catch (NegativeArraySizeException e) { Check.print(e); }
        try { Check.print((Object) new String[b]); } catch (NegativeArraySizeException e) { Check.print(e); }
        try { Check.print(new long[a][b], new String[a][b][], new byte[1][a][b]); } catch (NegativeArraySizeException e) { Check.print(e); }
    }

    public static void main(String[] args) {
        for (int index : new int[] {0, 1, 2, -1, 1 << 29, Integer.MAX_VALUE, Integer.MIN_VALUE}) loadsAndStores(index);
        store(null, -1, 1);
        store(new String[1], 1, 1);
        store(new String[1], 0, 1);
        store(new String[1], 0, null);
        store(new Comparable<?>[1], 0, "s");
        store(new Comparable<?>[1], 0, new Object());
        store(new Cloneable[1], 0, new int[0]);
        store(new int[1][], 0, new long[0]);
        store(new Object[1][], 0, new int[0]);
        store(new Object[1][], 0, new int[0][]);
        store(new Number[1][], 0, new Integer[0]);
        store(new Integer[1][], 0, new Number[0]);
        for (int[] size : new int[][] {{2, 3}, {0, 3}, {2, 0}, {-1, 2}, {0, -2}, {-3, -4}}) create(size[0], size[1]);
        int[][] grid = new int[2][2], copy = grid.clone();
        Check.print(grid[0] != grid[1], copy != grid, copy[0] == grid[0], copy.getClass(), grid[0].clone());
    }
}
