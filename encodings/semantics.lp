% What holds at each step of a guessed trace.
%
% Steps count backwards: 1 is the last step and t - 1 comes after t. Deepening the probe
% therefore grounds one more step and changes none of the others. Formulas come in batches, so
% that after an edit only the new ones are grounded.
%
% Formulas are numbers, in negation normal form. Formula 1 is `true`. Input, for each batch B:
%   atom(B, A)           A is an atom
%   negated(B, A)        the formula -A is its negation
%   and(B, F, P)         F is a conjunction, and P is one of its parts
%   or(B, F, P)          F is a disjunction, and P is one of its parts
%   or(B, F, P, Q)       F is P | Q, the usual case, which grounds faster
%   next(B, F, P)        F is X P
%   weak_next(B, F, P)   F is WX P
%   until(B, F, P, Q)    F is P U Q
%   release(B, F, P, Q)  F is P R Q

#program batch(b).

guessed(b, F) :- atom(b, F).
guessed(b, F) :- and(b, F, _).
guessed(b, F) :- or(b, F, _).
guessed(b, F) :- or(b, F, _, _).
guessed(b, F) :- next(b, F, _).
guessed(b, F) :- weak_next(b, F, _).
guessed(b, F) :- until(b, F, _, _).
guessed(b, F) :- release(b, F, _, _).

#program step(t).

holds(1, t).

#program batch_step(b, t).

% Only a guess that a formula holds must be justified (Plaisted and Greenbaum, 1986). Each
% constraint is then one clause, which is quicker to solve than a definition.
{ holds(F, t) : guessed(b, F) }.
holds(-A, t) :- negated(b, A), not holds(A, t).

:- and(b, F, P), holds(F, t), not holds(P, t).
:- or(b, F, _), holds(F, t), not holds(P, t) : or(b, F, P).
:- or(b, F, P, Q), holds(F, t), not holds(P, t), not holds(Q, t).

:- next(b, F, P), holds(F, t), not holds(P, t - 1).
:- weak_next(b, F, P), holds(F, t), not holds(P, t - 1), t > 1.

:- until(b, F, P, Q), holds(F, t), not holds(Q, t), not holds(P, t).
:- until(b, F, _, Q), holds(F, t), not holds(Q, t), not holds(F, t - 1).

:- release(b, F, _, Q), holds(F, t), not holds(Q, t).
:- release(b, F, P, _), holds(F, t), not holds(P, t), not holds(F, t - 1), t > 1.

#show (A, t) : atom(b, A), holds(A, t).
