set terminal pngcairo size 900,440 font ",11"
load ARG1 . "/style.gp"
set output "peers.png"
set title "Polynomial products: how many times faster than the better of FLINT and NTL"
set xlabel "coefficients in each factor"
set logscale xy
set xrange [2.5:120000]
set yrange [0.5:10]
set ytics (0.5, 1, 2, 3, 5, 10)
set key outside right top title "modulo"
plot 1 notitle lc "black" lw 1 dt 2, for [c = 2:7] "polynomials.tsv" using 1:c with linespoints title columnhead(c) lt c - 1
