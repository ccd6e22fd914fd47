package bank;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import syncvm.junit.Explore;

/** Without @Explore both tests all but always pass. With it, the second fails. */
class AccountTest {
    private Account account;
    private ExecutorService pool;

    @BeforeEach
    void open() {
        account = new Account();
        account.deposit(100);
        pool = Executors.newFixedThreadPool(2);
    }

    private void twice(Runnable job) throws Exception {
        Future<?> first = pool.submit(job);
        Future<?> second = pool.submit(job);
        first.get(1, TimeUnit.SECONDS);
        second.get(1, TimeUnit.SECONDS);
    }

    @Test
    @Explore
    void depositsAddUp() throws Exception {
        twice(() -> account.deposit(10));
        assertEquals(120, account.balance());
    }

    @Test
    @Explore
    void neverOverdrawn() throws Exception {
        twice(() -> account.withdraw(70));
        assertEquals(30, account.balance());
    }
}
