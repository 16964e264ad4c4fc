set terminal pngcairo size 1100,400 font ",10"
load ARG1 . "/style.gp"
set output "sweep.png"
set multiplot layout 1,2
set style data linespoints
set logscale y 2
set ylabel "ns per n log2 n"
set key bottom center horizontal
set yrange [0.5:]
set title "By length"
set xlabel "log2 n"
plot for [c = 2:5] "lengths.tsv" using 1:c title columnhead(c)
set title "By radix, at n = 4096"
set xlabel "log2 r"
plot for [c = 2:5] "radices.tsv" using 1:c title columnhead(c)
unset multiplot
