% Which conjuncts the trace satisfies, and at which step it starts.
%
% Assuming started(k) and some selected(C) gives an answer set exactly when those conjuncts
% have a trace of at most k steps. Input, for each batch B:
%   conjunct(B, C, L)  conjunct number C is the formula L

#show.

#program batch(b).

{ selected(C) } :- conjunct(b, C, _).

% Trying selectors first, as true, makes the first answer set a maximal satisfiable set.
#heuristic selected(C) : conjunct(b, C, _). [1, true]

#show -C - 1 : conjunct(b, C, _), not selected(C).

#program step(t).

{ start(t) }.
started(t) :- start(t).
started(t) :- started(t - 1).
:- start(t), started(t - 1).

#show t : start(t).

#program batch_step(b, t).

:- start(t), selected(C), conjunct(b, C, L), not holds(L, t).
