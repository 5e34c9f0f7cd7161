# Three ways to double a number.
a * 2 = a << 1 = a + a
cost "*" 4
cost "+" 2
term a * 2
