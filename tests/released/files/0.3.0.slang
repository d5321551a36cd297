finite stochastic language
# number of traces
17
# trace 0
26/150
# number of events
3
open
finalize
ack reject
# trace 1
49/150
# number of events
1
open
# trace 2
1/150
# number of events
10
open
finalize
ack accept
finalize
ack accept
finalize
ack accept
pay
emit receipt
leave
# trace 3
18/150
# number of events
6
open
finalize
ack accept
pay
leave
emit receipt
# trace 4
12/150
# number of events
6
open
finalize
ack accept
pay
emit receipt
leave
# trace 5
2/150
# number of events
8
open
finalize
ack accept
finalize
ack accept
pay
emit receipt
leave
# trace 6
5/150
# number of events
5
open
finalize
ack accept
finalize
ack accept
# trace 7
22/150
# number of events
3
open
finalize
ack accept
# trace 8
5/150
# number of events
5
open
finalize
ack accept
finalize
ack reject
# trace 9
1/150
# number of events
4
open
finalize
ack accept
ack accept
# trace 10
1/150
# number of events
5
open
finalize
ack accept
emit receipt
leave
# trace 11
1/150
# number of events
7
open
finalize
ack accept
finalize
pay
emit receipt
leave
# trace 12
1/150
# number of events
5
open
finalize
ack accept
pay
leave
# trace 13
3/150
# number of events
8
open
finalize
ack accept
finalize
ack accept
pay
leave
emit receipt
# trace 14
1/150
# number of events
5
open
ack accept
pay
emit receipt
leave
# trace 15
1/150
# number of events
7
open
finalize
ack accept
ack accept
pay
leave
emit receipt
# trace 16
1/150
# number of events
5
open
finalize
pay
leave
emit receipt
