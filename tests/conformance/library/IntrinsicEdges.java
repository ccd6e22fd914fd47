// The public methods that lead to an intrinsic, called with seeded edge values and with objects whose constructor never ran.
// Each line sums up one method: its results, the classes of its exceptions, and what became of its arguments.
import java.lang.reflect.*;
import java.math.BigInteger;
import java.nio.charset.*;
import java.util.*;

public class IntrinsicEdges {
    static final Random random = new Random(13);
    static final long[] NUMBERS = {0, 0, 1, 1, 2, 3, 7, 8, 9, 16, 17, -1, 'a', 'b', 0x80, 0xff, 0x100, 0x20ac, 0x1f600,
        Integer.MAX_VALUE, Integer.MIN_VALUE, Long.MAX_VALUE, Long.MIN_VALUE};
    static final double[] DOUBLES = {0d, -0d, 0.5, -1.5, 0x1p52 + 0.5, Double.MIN_VALUE, -Double.MAX_VALUE, 1d / 0, Double.NaN};
    static final Set<Object> hollow = Collections.newSetFromMap(new IdentityHashMap<>());
    static final Map<Class<?>, Constructor<?>> makers = new HashMap<>();

    /** As a serialization library would make it. */
    static Object unconstructed(Class<?> type) throws Exception {
        if (!makers.containsKey(type))
            makers.put(type, sun.reflect.ReflectionFactory.getReflectionFactory().newConstructorForSerialization(type, Object.class.getConstructor()));
        Object made = makers.get(type).newInstance();
        hollow.add(made);
        return made;
    }

    static String text() {
        String letters = random.nextBoolean() ? "ab" : random.nextBoolean() ? "aaaaaaab\u00ff\0" : "ab\u20ac";
        char[] chars = new char[random.nextInt(random.nextBoolean() ? 3 : 20)];
        for (int i = 0; i < chars.length; i++) chars[i] = letters.charAt(random.nextInt(letters.length()));
        return new String(chars);
    }

    static Object value(Class<?> type, boolean mayBeNull) throws Exception {
        long number = NUMBERS[random.nextInt(NUMBERS.length)];
        if (type == boolean.class) return number > 2;
        if (type == byte.class) return (byte) number;
        if (type == short.class) return (short) number;
        if (type == char.class) return (char) number;
        if (type == int.class) return (int) number;
        if (type == long.class) return number;
        if (type == float.class) return (float) DOUBLES[random.nextInt(DOUBLES.length)];
        if (type == double.class) return DOUBLES[random.nextInt(DOUBLES.length)];
        if (mayBeNull && random.nextInt(20) == 0) return null;
        if (type.isArray()) {
            Class<?> element = type == Object[].class && random.nextBoolean() ? Integer.class : type.getComponentType();
            Object array = Array.newInstance(element, random.nextInt(20)), usual = value(element.isPrimitive() ? element : int.class, false);
            for (int i = 0; i < Array.getLength(array); i++) Array.set(array, i, random.nextInt(8) == 0 ? value(element.isPrimitive() ? element : int.class, false) : usual);
            return array;
        }
        if (type == Charset.class) return random.nextBoolean() ? StandardCharsets.UTF_8 : StandardCharsets.US_ASCII;
        if (type == BigInteger.class) return BigInteger.ONE.shiftLeft(random.nextInt(900)).subtract(new BigInteger(random.nextInt(200), random));
        Class<?> kind = type == StringBuilder.class ? type : String.class;
        if (random.nextInt(12) == 0) return unconstructed(kind);
        return kind == String.class ? text() : new StringBuilder(text());
    }

    static boolean canMake(Class<?> type) {
        return type.isPrimitive() || type.isArray() && canMake(type.getComponentType())
            || List.of(String.class, Object.class, Charset.class, BigInteger.class).contains(type);
    }

    static String describe(Object value) {
        if (value instanceof Object[] array) return value.getClass() + Arrays.stream(array).map(IntrinsicEdges::describe).toList().toString();
        return hollow.contains(value) ? "hollow" : Arrays.deepToString(new Object[] {value});
    }

    static void exercise(Executable target) throws Exception {
        Class<?>[] types = target.getParameterTypes();
        boolean hasReceiver = target instanceof Method && !Modifier.isStatic(target.getModifiers());
        int sum = 0, thrown = 0;
        for (int round = 0; round < 40; round++) {
            Object receiver = hasReceiver ? value(target.getDeclaringClass(), false) : null, result;
            Object[] arguments = new Object[types.length];
            for (int i = 0, index = 0; i < types.length; i++) { // in every other round, indexes mostly fit
                arguments[i] = types[i] == int.class && round % 2 == 0 ? (Object) (index += random.nextInt(6)) : value(types[i], true);
                if (target.getName().startsWith("copyOf") && arguments[i] instanceof Integer n) arguments[i] = n % 1000; // spares the heap
            }
            try {
                result = target instanceof Method method ? method.invoke(receiver, arguments) : ((Constructor<?>) target).newInstance(arguments);
            } catch (InvocationTargetException e) {
                result = e.getCause().getClass();
                thrown++;
            }
            StringBuilder all = new StringBuilder(describe(result)).append(describe(receiver));
            for (Object argument : arguments) all.append(describe(argument));
            for (char c : all.toString().toCharArray()) sum = 31 * sum + c;
            hollow.clear();
        }
        Check.print(target, thrown, sum);
    }

    static void exercise(Class<?> type, String names) throws Exception {
        List<Executable> all = new ArrayList<>(List.of(type.getDeclaredMethods()));
        all.addAll(List.of(type.getConstructors()));
        all.sort(Comparator.comparing(Executable::toString));
        for (Executable target : all)
            if (Modifier.isPublic(target.getModifiers()) && !target.isSynthetic() && target.getName().matches(names)
                    && Arrays.stream(target.getParameterTypes()).allMatch(IntrinsicEdges::canMake))
                exercise(target);
    }

    public static void main(String[] args) throws Exception {
        exercise(Arrays.class, "fill|copyOf|copyOfRange|mismatch|hashCode");
        exercise(String.class, "length|charAt|equals|hashCode|indexOf|lastIndexOf|compareTo|toCharArray|substring|concat");
        exercise(String.class.getConstructor(byte[].class, int.class, int.class, Charset.class));
        exercise(String.class.getConstructor(char[].class, int.class, int.class));
        exercise(String.class.getMethod("getBytes", Charset.class));
        for (Class<?> type : new Class<?>[] {char.class, String.class, int.class, long.class}) exercise(StringBuilder.class.getMethod("append", type));
        for (Class<?> type : List.of(Integer.class, Long.class)) exercise(type, "numberOf.*|bitCount|compare");
        exercise(Integer.class.getMethod("toString", int.class));
        exercise(Long.class.getMethod("toString", long.class));
        exercise(Objects.class, "checkIndex");
        exercise(Objects.class.getMethod("requireNonNull", Object.class));
        exercise(Math.class, "min|max|abs|multiplyHigh|floor|ceil|sqrt|fma");
        exercise(BigInteger.class, "multiply|divideAndRemainder");
        for (int i = 0; i < 20; i++) { // squaring and Montgomery multiplication
            BigInteger number = (BigInteger) value(BigInteger.class, false);
            Check.print(number.multiply(number).hashCode(), number.modPow(BigInteger.valueOf(65537), number.abs().shiftRight(9).setBit(0)).hashCode());
        }
    }
}
