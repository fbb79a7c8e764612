-- `kindred.enter` also takes the application's time zone. With both forms in place, a call would be ambiguous.
drop function if exists kindred.enter(bigint, text, bigint, text, integer);
