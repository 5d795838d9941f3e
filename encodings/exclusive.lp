% Declare's reading: at most one activity happens at a step. Input:
%   activity(N)        the atom N is an activity
%   has_activities(B)  batch B has a new one

#program batch_step(b, t).

:- has_activities(b), 2 { holds(N, t) : activity(N) }.
