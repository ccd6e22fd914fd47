package bank;

/** An account whose deposits are safe, and whose withdrawals are not. */
public class Account {
    private int balance;

    public synchronized int balance() {
        return balance;
    }

    public synchronized void deposit(int amount) {
        balance += amount;
    }

    /** The bug: another thread can withdraw between the check and the act. */
    public void withdraw(int amount) {
        if (balance() >= amount) {
            deposit(-amount);
        }
    }
}
