// What the VM says about itself: properties, Runtime, and the runtime, memory and class-loading beans.
// options: -Xmx64m -Dplain=value -Dempty= -Dbare "-Dspaced=a b=c" -Dplain=last
// args: one "two words" "" -Dnot=an-option é
import java.lang.management.*;
import java.util.*;

public class RuntimeAndSystem {
    public static void main(String[] args) throws Exception {
        Check.print((Object) args);
        for (String key : List.of("plain", "empty", "bare", "spaced", "not", "java.version", "java.home", "java.class.path", "java.class.version", "java.specification.version",
                "java.vm.specification.version", "java.vm.specification.name", "file.encoding", "os.name", "sun.arch.data.model", "sun.boot.library.path", "sun.java.command"))
            Check.print(key, "=", System.getProperty(key));
        for (String key : List.of("java.vm.name", "java.vm.version", "java.vm.vendor", "java.vm.info", "java.library.path", "user.dir"))
            Check.print(key, !System.getProperty(key).isEmpty());
        Runtime runtime = Runtime.getRuntime();
        Check.print(Runtime.version().feature(), runtime.availableProcessors() > 0, runtime.freeMemory() <= runtime.totalMemory(), runtime.totalMemory() <= runtime.maxMemory(), System.getenv("TZ"));
        Check.print(Math.abs(java.time.Instant.now().toEpochMilli() - System.currentTimeMillis()) < 60_000, System.identityHashCode(null), System.mapLibraryName("x"));
        Set<Integer> hashes = new HashSet<>();
        for (int i = 0; i < 10_000; i++) hashes.add(new Object().hashCode());
        Check.print("identity hashes are spread and not negative:", hashes.size() > 9_900, Collections.min(hashes) >= 0);

        RuntimeMXBean vm = ManagementFactory.getRuntimeMXBean();
        Check.print(vm.getPid() == ProcessHandle.current().pid(), vm.getUptime() >= 0, vm.getStartTime() <= System.currentTimeMillis(), vm.getStartTime() > 0,
            vm.getInputArguments().containsAll(List.of("-Xmx64m", "-Dbare")), vm.getSpecVersion(), vm.getVmName().equals(System.getProperty("java.vm.name")));
        MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
        byte[] large = new byte[16 << 20];
        MemoryUsage full = memory.getHeapMemoryUsage();
        Check.print(full.getUsed() >= large.length, full.getCommitted() >= full.getUsed(), full.getMax() <= 64 << 20, memory.getNonHeapMemoryUsage().getUsed() >= 0);
        large = null;
        memory.gc();
        Check.print("collected:", memory.getHeapMemoryUsage().getUsed() < 16 << 20, memory.getObjectPendingFinalizationCount(),
            ManagementFactory.getGarbageCollectorMXBeans().stream().mapToLong(GarbageCollectorMXBean::getCollectionCount).sum() > 0);
        Check.print(ManagementFactory.getClassLoadingMXBean().getLoadedClassCount() > 100, ManagementFactory.getOperatingSystemMXBean().getName());
    }
}
