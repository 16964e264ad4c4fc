set datafile separator tab
set datafile columnheaders
set termoption noenhanced
set border 3
set tics nomirror
set grid ytics lc "#dddddd" dt solid
set key top left reverse Left samplen 2
do for [i = 1:6] { set linetype i lw 2 pt 7 ps 0.7 lc rgb word("#0072b2 #e69f00 #009e73 #cc79a7 #56b4e9 #777777", i) }
set style fill solid 0.9 noborder
set style histogram clustered gap 1
