/* global java */
function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2); }
var counts = {}, xs = [];
for (var i = 0; i < 5000; i++) { var k = "k" + (i * 7919 % 101); counts[k] = (counts[k] || 0) + 1; xs.push(i * 7919 % 10007); }
xs.sort(function (a, b) { return a - b; });
print(fib(20), xs[2500], JSON.stringify(counts).replace(/k(\d+)/g, "$1").length, Math.sqrt(2).toFixed(10));
var m = new java.util.TreeMap(); m.put("b", 2); m.put("a", 1); print(m);
