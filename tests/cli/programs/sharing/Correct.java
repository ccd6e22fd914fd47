import java.io.*;
import java.lang.invoke.*;
import java.lang.ref.*;
import java.math.*;
import java.net.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.text.*;
import java.time.*;
import java.time.format.DateTimeFormatter;
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
import java.util.function.*;
import java.util.logging.*;
import java.util.regex.Pattern;
import java.util.stream.*;

/** Programs with no race and no failing schedule. */
public class Correct extends Scenarios {
    static int data;
    volatile boolean flag;

    public static void main(String[] args) throws Throwable {
        run(Correct.class, args[0]);
    }

    public static void interruptedSleep() throws Exception {
        Thread sleeper = start("sleeper", () -> {
            try { Thread.sleep(100_000); } catch (InterruptedException e) { check(data == 1); }
        });
        data = 1;
        sleeper.interrupt();
    }

    public static void interruptPolled() throws Exception {
        Thread poller = start("poller", () -> { while (!Thread.interrupted()) Thread.yield(); check(data == 1); });
        data = 1;
        poller.interrupt();
    }

    public static void endOfThread() throws Exception {
        Box other = new Box(0);
        Thread a = start("a", () -> data = 1), b = start("b", () -> other.value = 1);
        while (a.isAlive()) Thread.yield();
        while (b.getState() != Thread.State.TERMINATED) Thread.yield();
        check(data + other.value == 2);
    }

    public static void shutdownHook() {
        start("worker", () -> data = 1);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> check(data == 1)));
    }

    public static void classValue() throws Exception {
        ClassValue<Box> boxes = new ClassValue<>() {
            protected Box computeValue(Class<?> type) { return new Box(1); }
        };
        twice(() -> check(boxes.get(String.class).value == 1));
    }

    public static void cleaner() throws Exception {
        Box file = new Box(0);
        CountDownLatch done = new CountDownLatch(1);
        Object[] owner = {new Object()};
        Cleaner.create().register(owner[0], () -> { file.value = -1; done.countDown(); });
        file.value = 3;
        Reference.reachabilityFence(owner[0]);
        owner[0] = null;
        while (!done.await(5, TimeUnit.SECONDS)) System.gc();
    }

    public static void logHandler() throws Exception {
        Handler handler = new StreamHandler(new OutputStream() {
            public void write(int b) { data++; }
        }, new SimpleFormatter());
        Logger logger = Logger.getLogger("correct");
        logger.setUseParentHandlers(false);
        logger.addHandler(handler);
        twice(() -> { logger.info("x"); handler.flush(); });
    }

    public static void properties() throws Exception {
        Properties properties = new Properties();
        both(() -> properties.put("k", new Box(1)), () -> check(((Box) properties.getOrDefault("k", new Box(1))).value == 1));
    }

    public static void ownPrintStream() throws Exception {
        System.setOut(new PrintStream(new OutputStream() {
            public void write(int b) { data++; }
        }, true));
        twice(() -> System.out.printf("%d%n", 1));
    }

    enum Colour { RED, GREEN }

    record Point(int x, List<String> names) { }

    public static void immutablesWithCaches() throws Exception {
        List<Object> values = List.of(new String("text"), new BigDecimal("12345678901234567890.5"), BigInteger.TEN.pow(30),
            URI.create("http://example.invalid/a?b#c"), new File("a/b"), Path.of("a/b"), new Locale("xx", "YY"), Colour.RED,
            UUID.nameUUIDFromBytes(new byte[1]), LocalDate.of(2001, 2, 3), new Point(1, List.of("p")), Map.of(1, 2),
            Optional.of(1), EnumSet.of(Colour.GREEN), Duration.ofSeconds(3), InetAddress.getLoopbackAddress());
        twice(() -> {
            for (Object value : values) check(value.equals(value) && value.hashCode() + value.toString() != null);
            check(((BigDecimal) values.get(1)).precision() + ((BigDecimal) values.get(1)).negate().signum() == 20);
            check(((BigInteger) values.get(2)).bitLength() + ((BigInteger) values.get(2)).getLowestSetBit() == 130);
            check(((BigInteger) values.get(2)).negate().bitCount() > 0);
            check(((URI) values.get(3)).getSchemeSpecificPart() + ((URI) values.get(3)).getPath() != null);
            check(!((File) values.get(4)).exists() && ((File) values.get(4)).toPath().getNameCount() == 2);
        });
    }

    public static void readOnlyCollections() throws Exception {
        Map<Integer, Integer> seed = Map.of(1, 2, 3, 4);
        List<Map<?, Integer>> maps = List.of(new HashMap<>(seed), new TreeMap<>(seed), new LinkedHashMap<>(seed),
            new IdentityHashMap<>(seed), new WeakHashMap<>(seed), new Hashtable<>(seed), new ConcurrentSkipListMap<>(seed),
            new EnumMap<>(Map.of(Colour.RED, 6)), Collections.unmodifiableMap(new HashMap<>(seed)), new TreeMap<>(seed).descendingMap());
        twice(() -> {
            for (Map<?, Integer> map : maps)
                check(map.values().stream().mapToInt(i -> i).sum() == 6 && map.keySet().size() == map.entrySet().size());
        });
    }

    public static void sharedFormatters() throws Exception {
        Pattern pattern = Pattern.compile("(?<n>\\d+)-x");
        DateTimeFormatter formatter = DateTimeFormatter.ofPattern("yyyy MMM").withZone(ZoneId.of("Europe/Paris"));
        Random random = new Random(1);
        twice(() -> {
            check(pattern.matcher("12-x").matches() && formatter.format(Instant.EPOCH).startsWith("1970"));
            random.nextGaussian();
        });
    }

    public static void libraryCaches() throws Exception {
        twice(() -> {
            System.out.printf("%,d %.2f %s%n", 1000, Math.random(), new SimpleDateFormat("yyyy").format(new Date(0)));
            check(new String("é".getBytes("UTF-16"), StandardCharsets.UTF_16).length() == 1);
            check(Colour.valueOf("RED") == Colour.RED && Box.class.getDeclaredField("value").getInt(new Box(2)) == 2);
            check(java.security.MessageDigest.getInstance("SHA-256").digest().length == 32);
        });
    }

    public static void lockedLibraryObjects() throws Exception {
        SimpleDateFormat format = new SimpleDateFormat("yyyy");
        StringBuffer buffer = new StringBuffer();
        Vector<Box> vector = new Vector<>();
        Map<Integer, Box> map = Collections.synchronizedMap(new HashMap<>());
        twice(() -> {
            synchronized (format) { buffer.append(format.format(new Date(1_000_000_000))); }
            vector.add(new Box(1));
            map.computeIfAbsent(1, Box::new);
            check(vector.get(0).value == map.get(1).value && ("" + map).length() > 0);
        });
    }

    public static void threadLocals() throws Exception {
        ThreadLocal<StringBuilder> builder = ThreadLocal.withInitial(StringBuilder::new);
        twice(() -> check(builder.get().append(ThreadLocalRandom.current().nextInt(10)).length() == 1));
    }

    public static void queues() throws Exception {
        for (BlockingQueue<Box> queue : List.<BlockingQueue<Box>>of(new ArrayBlockingQueue<>(1), new LinkedBlockingQueue<>(),
                new LinkedBlockingDeque<>(), new SynchronousQueue<>(), new SynchronousQueue<>(true), new LinkedTransferQueue<>(),
                new PriorityBlockingQueue<>(1, Comparator.comparing(box -> box.value))))
            both(() -> { queue.put(new Box(1)); queue.put(new Box(1)); }, () -> check(queue.take().value + queue.take().value == 2));
    }

    public static void concurrentCollections() throws Exception {
        for (Collection<Box> boxes : List.<Collection<Box>>of(new ConcurrentLinkedQueue<>(), new ConcurrentLinkedDeque<>(),
                new CopyOnWriteArrayList<>(), ConcurrentHashMap.newKeySet(), new ConcurrentSkipListSet<>(Comparator.comparing(box -> box.value))))
            twice(() -> { boxes.add(new Box(1)); for (Box box : boxes) check(box.value == 1); });
    }

    public static void synchronizers() throws Exception {
        int[] cells = new int[2];
        CyclicBarrier barrier = new CyclicBarrier(2);
        Phaser phaser = new Phaser(2);
        Semaphore permit = new Semaphore(1);
        Exchanger<Box> exchanger = new Exchanger<>();
        IntFunction<Body> party = i -> () -> {
            cells[i] = 1;
            barrier.await();
            cells[1 - i]++;
            phaser.arriveAndAwaitAdvance();
            permit.acquire();
            data += cells[i];
            permit.release();
            check(exchanger.exchange(new Box(i)).value == 1 - i);
        };
        both(party.apply(0), party.apply(1));
    }

    public static void locks() throws Exception {
        ReadWriteLock shared = new ReentrantReadWriteLock();
        List<Integer> list = new ArrayList<>();
        StampedLock stamped = new StampedLock();
        twice(() -> {
            shared.writeLock().lock();
            list.add(1);
            shared.writeLock().unlock();
            shared.readLock().lock();
            check(list.contains(1));
            shared.readLock().unlock();
            long stamp = stamped.writeLock();
            data += 2;
            stamped.unlockWrite(stamp);
            stamp = stamped.tryOptimisticRead();
            int seen = data;
            check(!stamped.validate(stamp) || seen % 2 == 0);
        });
    }

    public static void pools() throws Exception {
        for (ExecutorService pool : List.of(Executors.newFixedThreadPool(2), Executors.newCachedThreadPool(),
                Executors.newScheduledThreadPool(1), new ForkJoinPool(2))) {
            List<Box> input = new ArrayList<>(List.of(new Box(1)));
            Callable<Box> task = () -> new Box(input.get(0).value);
            for (Future<Box> result : pool.invokeAll(List.of(task, task))) check(result.get().value == 1);
            pool.execute(() -> input.add(new Box(2)));
            pool.shutdown();
            check(pool.awaitTermination(1, TimeUnit.HOURS) && input.get(1).value == 2);
        }
    }

    public static void futuresAndStreams() throws Exception {
        List<Box> boxes = IntStream.range(0, 8).parallel().mapToObj(Box::new).collect(Collectors.toList());
        boxes.parallelStream().forEach(box -> box.value++);
        check(boxes.parallelStream().collect(Collectors.groupingBy(box -> box.value % 2)).size() == 2);
        check(boxes.parallelStream().map(box -> box.value).sorted().limit(3).reduce(0, Integer::sum) == 6);
        CompletableFuture<Box> first = CompletableFuture.supplyAsync(() -> boxes.remove(0));
        check(first.thenCombineAsync(CompletableFuture.supplyAsync(() -> new Box(2)), (a, b) -> new Box(a.value + b.value)).get().value == 3);
    }

    public static void timer() throws Exception {
        Timer timer = new Timer();
        CountDownLatch done = new CountDownLatch(1);
        data = 1;
        timer.schedule(new TimerTask() { public void run() { data++; done.countDown(); } }, 10);
        done.await();
        timer.cancel();
        check(data == 2);
    }

    public static void pipes() throws Exception {
        PipedOutputStream out = new PipedOutputStream();
        PipedInputStream in = new PipedInputStream(out);
        both(() -> { out.write(new byte[] {1, 2}); out.close(); }, () -> check(in.readAllBytes().length == 2));
    }

    public static void releaseAndAcquire() throws Exception {
        AtomicIntegerArray ready = new AtomicIntegerArray(1);
        both(() -> { data = 1; ready.setRelease(0, 1); }, () -> check(ready.getAcquire(0) == 0 || data == 1));
    }

    public static void fences() throws Exception {
        AtomicBoolean ready = new AtomicBoolean();
        both(() -> { data = 1; VarHandle.releaseFence(); ready.setOpaque(true); },
             () -> { if (ready.getOpaque()) { VarHandle.acquireFence(); check(data == 1); } });
    }

    public static void updateOfBoolean() throws Exception {
        class Flags { volatile boolean first, second; }
        Flags flags = new Flags();
        VarHandle second = MethodHandles.lookup().findVarHandle(Flags.class, "second", boolean.class);
        both(() -> { data = 1; second.compareAndSet(flags, false, true); }, () -> check(!flags.second || data == 1));
    }

    public static void separateRanges() throws Exception {
        int[] array = new int[8];
        both(() -> Arrays.fill(array, 0, 4, 1), () -> System.arraycopy(new int[4], 0, array, 4, 4));
    }

    static class Base { static final Box BOX = new Box(1); static { data = 1; } }

    static class Derived extends Base { }

    public static void initialisers() throws Exception {
        both(() -> check(Base.BOX.value == 1), () -> { new Derived(); check(data == 1); });
    }

    public static void constructorBeforeEscape() throws Exception {
        Correct holder = new Correct();
        Box[] place = new Box[1];
        both(() -> { place[0] = new Box(1); holder.flag = true; }, () -> check(!holder.flag || place[0].value == 1));
    }
}
