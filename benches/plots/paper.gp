set terminal pngcairo size 1100,1150 font ",10"
load ARG1 . "/style.gp"
set output "paper.png"
set multiplot layout 3,2

set title "Word-size FFT"
set xlabel "n"
set ylabel "ns per n log2 n"
set logscale x 2
set format x "2^%L"
set yrange [0:]
set offsets 0, 0, graph 0.5, 0
cost(ms) = ms * 1e6 / ($2 * log($2) / log(2))
rows(K) = sprintf("< awk -F'\t' 'NR == 1 || $1 == %s' paper_words.tsv", K)
plot for [K in "8 16 32"] rows(K) using 2:(cost($3)) with linespoints title "six-step, K = " . K, \
     rows("8") using 2:(cost($4)) with linespoints title "C++ class", \
     rows("8") using 2:(cost($5)) with linespoints title "bpas_fft"
unset logscale x
set format x "%g"

set style data histogram
set ylabel "time / GMP's"
bars = "using 3:xtic(1) title 'FFT-based' lt 1, '' using 4 title 'FFT-based, published' lt 1 fs solid 0.35, " . \
       "'' using 5 title 'GMP-based' lt 2, '' using 6 title 'GMP-based, published' lt 2 fs solid 0.35, " . \
       "'' using 7 title columnhead(7) lt 3"
set title "One product"
set xlabel "k"
plot "paper_product.tsv" @bars
set title "Transform on K^e points"
set xlabel "K^e"
plot "paper_transforms.tsv" @bars

set style histogram rowstacked
set boxwidth 0.7
set offsets 0, 0, 0, 0
set yrange [0:100]
set ylabel "percent of the time"
set key outside right invert
set title "Steps of the FFT-based product"
set xlabel "k"
plot for [c = 2:10:2] "paper_steps.tsv" using c:xtic(1) title columnhead(c)
set title "Steps of the transform on 64^3 points"
unset xlabel
plot for [c = 2:6:2] "paper_split.tsv" using c:xtic(1) title columnhead(c)
set title "The same, as published"
plot for [c = 3:7:2] "paper_split.tsv" using c:xtic(1) title columnhead(c - 1)
unset multiplot
