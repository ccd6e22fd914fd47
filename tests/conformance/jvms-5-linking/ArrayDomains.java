// An array class does not have the protection domain of its elements.
public class ArrayDomains {
    public static void main(String[] args) {
        for (Class<?> type : new Class<?>[] {ArrayDomains.class, ArrayDomains[].class, ArrayDomains[][].class, int[].class})
            Check.print(type.getName(), type.getProtectionDomain().getCodeSource() != null);
    }
}
