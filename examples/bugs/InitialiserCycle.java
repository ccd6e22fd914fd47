/** The bug: each class's initialiser needs the other, and two threads start at opposite ends. */
class InitialiserCycle {
    static class Hen {
        static Object egg = new Egg();
    }

    static class Egg {
        static Object hen = new Hen();
    }

    public static void main(String[] args) throws Exception {
        Run.together(() -> System.out.println(Hen.egg != null), () -> System.out.println(Egg.hen != null));
    }
}

/** The fix: one thread initialises both before they are shared. */
class InitialiserCycleFixed {
    static class Hen {
        static Object egg = new Egg();
    }

    static class Egg {
        static Object hen = new Hen();
    }

    public static void main(String[] args) throws Exception {
        new Hen();
        Run.together(() -> System.out.println(Hen.egg != null), () -> System.out.println(Egg.hen != null));
    }
}
