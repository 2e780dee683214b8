-- Answers the harness's requests with PostgreSQL 15 or later. See `engine/wire.rs` for the format.

CREATE FUNCTION from_hex(word text) RETURNS text
RETURN convert_from(decode(trim(word, '-'), 'hex'), 'UTF8');

CREATE FUNCTION hex_word(value text) RETURNS text
RETURN coalesce(nullif(encode(convert_to(value, 'UTF8'), 'hex'), ''), '-');

CREATE FUNCTION is_valid(pattern text, flags text) RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
    PERFORM regexp_like('', pattern, flags);
    RETURN true;
EXCEPTION WHEN invalid_regular_expression THEN
    RETURN false;
END $$;

-- The number of groups in a pattern that matches `subject`. `regexp_match` gives one text both for
-- one group and for none. A reference to group 1 tells them apart, unless it would be plain text
-- (in an ERE, a literal pattern or an open comment), where a further group does.
CREATE FUNCTION group_count(subject text, pattern text, flags text) RETURNS integer
LANGUAGE plpgsql AS $$
DECLARE
    -- By a bug in the ledger, a match from an offset can be missed from the start.
    texts integer := cardinality(coalesce(
        regexp_match(subject, pattern, flags), regexp_match('', pattern || E'\n|', flags)));
BEGIN
    IF texts > 1 THEN
        RETURN texts;
    ELSIF is_valid(pattern || E'\n\\9', flags) THEN
        RETURN coalesce(cardinality(regexp_match('', pattern || E'\n)|()', flags)), 1) - 1;
    END IF;
    RETURN is_valid(pattern || E'\n\\1', flags)::integer;
END $$;

-- The spans of the `nth` match, or NULL. `regexp_instr` counts from 1, and gives 0 for no span.
CREATE FUNCTION spans(subject text, pattern text, start integer, nth integer, flags text)
RETURNS text LANGUAGE sql AS $$
    SELECT string_agg(
        (regexp_instr(subject, pattern, start, nth, edge, flags, number) - 1)::text, ' '
        ORDER BY number, edge)
    FROM generate_series(0, group_count(subject, pattern, flags)) AS number,
        generate_series(0, 1) AS edge
    WHERE regexp_instr(subject, pattern, start, nth, 0, flags) > 0
$$;

CREATE FUNCTION operate(op text, subject text, pattern text, start integer, flags text, template text)
RETURNS text LANGUAGE plpgsql AS $$
BEGIN
    CASE
    WHEN op = 'find' THEN
        RETURN coalesce('groups ' || spans(subject, pattern, start, 1, flags), 'none');
    WHEN op = 'find_all' THEN
        RETURN concat('matches', string_agg(
            ' ' || spans(subject, pattern, start, nth, flags) || ' ;', '' ORDER BY nth))
        FROM generate_series(1, regexp_count(subject, pattern, start, flags)) AS nth;
    WHEN op = 'count' THEN
        RETURN 'count ' || regexp_count(subject, pattern, start, flags);
    WHEN op IN ('replace', 'replace_all') THEN
        RETURN 'text ' || hex_word(
            regexp_replace(subject, pattern, template, start, (op = 'replace')::integer, flags));
    WHEN op = 'split' AND start = 1 THEN
        RETURN 'parts ' || string_agg(hex_word(part), ' ' ORDER BY place)
        FROM regexp_split_to_table(subject, pattern, flags) WITH ORDINALITY AS parts (part, place);
    ELSE
        RETURN 'skip PostgreSQL has no such operation';
    END CASE;
END $$;

CREATE FUNCTION answer(request text) RETURNS text LANGUAGE plpgsql AS $$
DECLARE
    words text[] := string_to_array(request, ' ');
    letters jsonb := '{"-": "", "icase": "i", "newline": "n", "linestop": "p", "lineanchor": "w",
        "expanded": "x"}';
    flags text := '';
    name text;
BEGIN
    FOREACH name IN ARRAY string_to_array(words[3], ',') LOOP
        flags := flags || (letters ->> name);
    END LOOP;
    IF flags IS NULL THEN
        RETURN 'skip PostgreSQL has no such flag';
    END IF;
    RETURN operate(words[1], from_hex(words[6]), from_hex(words[5]),
        coalesce(nullif(words[4], '-')::integer, 0) + 1, flags, from_hex(words[7]));
EXCEPTION
    WHEN character_not_in_repertoire THEN
        RETURN 'skip text holds neither NUL nor invalid UTF-8';
    WHEN query_canceled THEN
        RETURN 'skip PostgreSQL ran out of time';
    WHEN invalid_regular_expression THEN
        RETURN 'error syntax ' || hex_word(replace(SQLERRM, 'invalid regular expression: ', ''));
    WHEN OTHERS THEN
        RETURN 'failed ' || hex_word(SQLERRM);
END $$;
