"""--report, as a browser shows it."""
import html
import json
import os
import re

from harness import process
from harness.testcase import VmTest

BROWSER = ["chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
           "--disable-background-networking", "--disable-component-update", *["--no-sandbox"] * (os.geteuid() == 0)]
HELPERS = """
    const press = (key) => dispatchEvent(new KeyboardEvent("keydown", {key}));
    const texts = (selector) => [...document.querySelectorAll(selector)].map((found) => found.textContent);
    const stepUntil = (words) => { for (let i = 0; i < 99 && !texts("#caption")[0].includes(words); i++)
                                       press("ArrowRight"); };"""


class Report(VmTest):
    def ask(self, question, *arguments, status=0):
        """Makes the report, and gives what a script that runs in the page returns."""
        self.assert_status(self.vm("--report=run.html", *arguments), status)
        page = (self.folder / "run.html").read_text()
        self.assertNotRegex(page, r"(src|href)=", "the page must need no other file")
        # The browser would take far longer to print a long run's data than to play it.
        probe = f"""<script>{HELPERS} document.title = JSON.stringify((() => {{ {question} }})());
            document.getElementById("data").remove();</script></body>"""
        path = self.write("probe.html", page.replace("</body>", probe).encode())
        shown = process.run([*BROWSER, f"--user-data-dir={self.folder}/browser", "--dump-dom", path.as_uri()])
        return json.loads(html.unescape(re.search("<title>(.*?)</title>", self.assert_status(shown, 0).stdout)[1]))

    def test_threads_move_through_the_doors(self):
        self.compile_folder("examples/lessons")
        rooms = 'texts(".entry .chip"), texts(".owner .chip"), texts(".wait .chip").sort(), texts(".door.used")'
        self.assertEqual(self.ask(f"""
            stepUntil("notifyAll"); const notifying = [{rooms}, texts("#source .current")[0].trim()];
            press("ArrowLeft"); const before = texts(".door.used");
            stepUntil("again after waiting"); const again = texts(".door.used");
            press("End");
            return [notifying, before, again, texts("#output")[0].match(/took/g).length];""",
                                  "--seed=1", "--no-slow-threads", "--no-spurious", "BoundedBuffer"),
                         [[[], ["main \u00d71"], ["ann", "bob"], [], "8        notifyAll();"], ["2"], ["4"], 2])

    def test_an_explored_hang_has_its_diagnosis_and_graph(self):
        self.compile_folder("examples/bugs")
        diagnosis, arcs = self.ask('return [texts("#diagnosis")[0], texts("#graph path").length];',
                                   "--explore", "LockOrder", status=3)
        self.assertIn("Deadlock", diagnosis)
        self.assertEqual(arcs, 3)

    def test_a_long_run_keeps_its_end_and_text_stays_text(self):
        self.compile("""
            public class Long {
                public static void main(String[] args) {
                    Thread.currentThread().setName("</script><b>bold");
                    for (int i = 0; i < 110_000; i++) synchronized (args) { }
                    System.out.print("<!-- <b>");
                }
            }""")
        notice, caption, output, bold = self.ask(
            'press("End"); return [...texts("#dropped, #caption .chip, #output"), texts("b").join("")];', "Long")
        self.assertRegex(notice, "first 20002 events are left out")
        self.assertEqual((caption, output, bold), ("</script><b>bold", "<!-- <b>", "12345"))
