// Named modules (JVMS 5.3.6): readability, exports, opens and services, and changing them at run time.
// launch: -p {classes} -m app/app.Main
// javac: --add-exports lib/lib.internal=app --add-modules java.logging --add-reads app=java.logging
// options: --add-modules java.logging
//--- lib/module-info.java
module lib {
    exports lib.api;
    provides java.util.function.Supplier with lib.internal.Provider;
}
//--- lib/lib/api/Api.java
package lib.api;
public class Api {
    private static String secret = "secret";
    public static void export(Module to) { Api.class.getModule().addExports("lib.internal", to); }
    public static void open(Module to) { Api.class.getModule().addOpens("lib.api", to); }
    public static void fail() { throw new IllegalStateException(); }
}
//--- lib/lib/internal/Provider.java
package lib.internal;
public class Provider implements java.util.function.Supplier<String> {
    public String get() { return "provided"; }
}
//--- app/module-info.java
module app {
    requires lib;
    uses java.util.function.Supplier;
}
//--- app/app/Main.java
package app;

import java.lang.module.*;
import java.nio.file.Path;
import java.util.*;
import java.util.concurrent.Callable;
import lib.api.Api;

public class Main {
    static void show(String label, Callable<Object> value) {
        try {
            System.out.println(label + ": " + value.call());
        } catch (Throwable t) {
            System.out.println(label + ": " + t);
        }
    }

    static class Before {
        static Object internal() { return new lib.internal.Provider().get(); }
        static Object unread() { return java.util.logging.Level.INFO; }
    }

    static class After {
        static Object internal() { return new lib.internal.Provider().get(); }
        static Object unread() { return java.util.logging.Level.INFO; }
    }

    static Object secret() throws Exception {
        var field = Api.class.getDeclaredField("secret");
        field.setAccessible(true);
        return field.get(null);
    }

    public static void main(String[] args) throws Exception {
        Module self = Main.class.getModule();
        System.out.println(List.of(self, Api[].class.getModule(), int.class.getModule(), int[].class.getModule(), Object.class.getModule()));
        show("service", () -> ServiceLoader.load(java.util.function.Supplier.class).findFirst().get().get());
        show("not exported", Before::internal);
        show("not read", Before::unread);
        show("not open", Main::secret);
        Api.export(self);
        Api.open(self);
        self.addReads(ModuleLayer.boot().findModule("java.logging").get());
        show("exported", After::internal);
        show("read", After::unread);
        show("open", Main::secret);
        show("the earlier failure stands", Before::internal);
        try {
            Api.fail();
        } catch (IllegalStateException e) {
            System.out.println(Arrays.toString(e.getStackTrace()));
        }

        ModuleFinder finder = ModuleFinder.of(Path.of(System.getProperty("jdk.module.path")));
        Configuration configuration = ModuleLayer.boot().configuration().resolve(finder, ModuleFinder.of(), Set.of("lib"));
        ModuleLayer layer = ModuleLayer.boot().defineModulesWithOneLoader(configuration, null);
        Class<?> copy = layer.findLoader("lib").loadClass("lib.api.Api");
        System.out.println("a second layer: " + copy.getModule() + " " + (copy != Api.class) + " " + (copy.getModule().getLayer() == layer));
    }
}
