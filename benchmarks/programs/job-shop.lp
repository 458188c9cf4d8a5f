% Job-shop scheduling with the least makespan. step(J,S,M,D): step S of job J takes machine M for time D.
% from(J,S,T) says that the step starts at time T or later.
time(0..H) :- horizon(H).
{ from(J,S,T) } :- step(J,S,_,_), time(T).
from(J,S,0) :- step(J,S,_,_).
:- from(J,S,T), T > 0, not from(J,S,T-1).

before(J,S,J,S+1) :- step(J,S,_,_), step(J,S+1,_,_).
1 { before(J,S,K,R); before(K,R,J,S) } 1 :- step(J,S,M,_), step(K,R,M,_), J < K.
:- before(J,S,K,R), step(J,S,_,D), from(J,S,T), not from(K,R,T+D).

busy(T+D) :- step(J,S,_,D), from(J,S,T).
busy(T-1) :- busy(T), T > 1.
#minimize { 1,T : busy(T) }.
#show before/4.
