// A tour of the library's services and other modules: locales, time, charsets, cryptography, XML, logging and JMX.
import java.io.*;
import java.nio.charset.Charset;
import java.security.*;
import java.time.*;
import java.util.*;
import javax.crypto.*;
import javax.crypto.spec.*;

public class OtherModules {
    public static void main(String[] args) throws Exception {
        Check.print(String.format(Locale.GERMANY, "%,.2f", 1234567.891), ZonedDateTime.of(2021, 3, 28, 0, 30, 0, 0, ZoneId.of("Europe/London")).plusHours(1),
            "\u65e5\u672c".getBytes(Charset.forName("EUC-JP")), java.text.Normalizer.normalize("\u00e9", java.text.Normalizer.Form.NFD).length(), Character.getName(0x20ac));
        byte[] data = "monitor".repeat(40).getBytes();
        for (String algorithm : List.of("MD5", "SHA-1", "SHA-256", "SHA-512")) Check.print(HexFormat.of().formatHex(MessageDigest.getInstance(algorithm).digest(data)));
        Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
        cipher.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(data, 0, 16, "AES"), new GCMParameterSpec(128, data, 0, 12));
        Check.print(Base64.getEncoder().encodeToString(cipher.doFinal(data, 0, 50)), UUID.randomUUID().version());
        var document = javax.xml.parsers.DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(new ByteArrayInputStream("<a><b n='2'/><b n='3'/></a>".getBytes()));
        Check.print(javax.xml.xpath.XPathFactory.newInstance().newXPath().evaluate("sum(//@n)", document));
        var logger = java.util.logging.Logger.getLogger("tour");
        logger.setFilter(record -> { Check.print(record.getSourceClassName(), record.getSourceMethodName(), record.getMessage()); return false; });
        logger.info("logged");
        Check.print(java.lang.management.ManagementFactory.getPlatformMBeanServer().getAttribute(new javax.management.ObjectName("java.lang:type=Runtime"), "SpecVersion"));
        Check.print(java.beans.Introspector.getBeanInfo(Map.Entry.class).getPropertyDescriptors().length, java.sql.Date.valueOf("2020-02-29"));
        @SuppressWarnings("removal")
        Object privileged = AccessController.doPrivileged((PrivilegedAction<Object>) () -> AccessController.getContext() != null);
        Check.print(privileged, ModuleLayer.boot().modules().size());
    }
}
