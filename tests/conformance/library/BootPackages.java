// The boot loader's packages leave out those that hold only generated classes.
import java.lang.reflect.Proxy;
import java.util.Arrays;

public class BootPackages {
    public static void main(String[] args) {
        Proxy.newProxyInstance(null, new Class<?>[] {Runnable.class}, (proxy, method, arguments) -> null);
        Package[] all = Package.getPackages();
        Check.print("has null:", Arrays.asList(all).contains(null));
        Check.print("has java.lang:", Arrays.asList(all).contains(String.class.getPackage()));
    }
}
