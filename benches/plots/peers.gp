set terminal pngcairo size 1100,420 font ",10"
load ARG1 . "/style.gp"
set output "peers.png"
set multiplot layout 1,2
set style data histogram
set ylabel "the peer's time / ours"
set yrange [0:]
set xlabel "k, n"
set xtics rotate by 45 right
set title "Transforms"
plot for [c = 5:6] "< grep -v binary transforms.tsv" using c:xtic(strcol(1) . ", " . strcol(3) . ($2 >= 62 ? " (wide r)" : $2 < 23 ? " (small r)" : "")) title word("GMP FLINT", c - 4) lt c - 4
set title "Polynomial products"
plot for [c = 4:5] "< awk -F'\t' 'NR == 1 || $2 >= 64' polynomials.tsv" using c:xtic(strcol(1) . ", " . strcol(2)) title word("NTL FLINT", c - 3) lt 7 - c
unset multiplot
