finite stochastic language
# traces
2
1/4
2
$#a
é
0.5
1
$multiline
x
multiline$
