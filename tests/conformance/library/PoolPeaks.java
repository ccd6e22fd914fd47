// The heap's pools remember the most that they have held, until that is reset.
import java.lang.management.*;
import java.util.List;

public class PoolPeaks {
    static final int LARGE = 24 << 20;
    static byte[] held;

    static long peak(List<MemoryPoolMXBean> pools) {
        return pools.stream().mapToLong(pool -> pool.getPeakUsage().getUsed()).sum();
    }

    public static void main(String[] args) {
        List<MemoryPoolMXBean> pools = ManagementFactory.getMemoryPoolMXBeans().stream().filter(pool -> pool.getType() == MemoryType.HEAP).toList();
        held = new byte[LARGE];
        System.gc();
        held = null;
        System.gc();
        Check.print("remembered", peak(pools) >= LARGE);
        pools.forEach(MemoryPoolMXBean::resetPeakUsage);
        Check.print("forgotten", peak(pools) < LARGE);
    }
}
