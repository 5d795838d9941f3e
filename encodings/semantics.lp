% What holds at each step of a guessed trace.
%
% Steps count backwards: 1 is the last step and t - 1 comes after t. Deepening the probe
% therefore grounds one more step and changes none of the others. Nodes come in batches, so
% that after an edit only the new ones are grounded.
%
% A literal L is a node N or its negation -N. Node 1 is `true`. Input, for each batch B:
%   atom(B, N)         N is an atom
%   and(B, N)          N is a conjunction ...
%   part(B, N, L)      ... and L is one of its parts
%   next(B, N, L)      N is X L, the strong next
%   until(B, N, H, G)  N is H U G

#defined atom/2. #defined and/2. #defined part/3. #defined next/3. #defined until/4.

#program step(t).

holds(1, t).

#program batch_step(b, t).

{ true(N, t) } :- atom(b, N).
holds(N, t) :- atom(b, N), true(N, t).

% Each node is defined in one polarity, and the other is its absence. Bodies say "not the
% opposite", which keeps the program free of positive recursion and quick to ground.
holds(-N, t) :- part(b, N, L), not holds(L, t).
holds(N, t) :- next(b, N, L), holds(L, t - 1).
holds(N, t) :- until(b, N, _, G), not holds(-G, t).
holds(N, t) :- until(b, N, H, _), not holds(-H, t), holds(N, t - 1).

holds(N, t) :- and(b, N), not holds(-N, t).
holds(-N, t) :- atom(b, N), not holds(N, t).
holds(-N, t) :- next(b, N, _), not holds(N, t).
holds(-N, t) :- until(b, N, _, _), not holds(N, t).
