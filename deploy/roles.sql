-- A role for each service, which owns the schema of its name and nothing else.
-- Run it with psql 15 or later, in Haulage's database, as the database's owner with CREATEROLE.
-- It is safe to run again: that sets the passwords afresh, and makes any schema that is missing.
\set ON_ERROR_STOP on
\set tariffs ''
\set metering ''
\set billing ''
\set passthrough ''
\set console ''
\getenv tariffs TARIFFS_PASSWORD
\getenv metering METERING_PASSWORD
\getenv billing BILLING_PASSWORD
\getenv passthrough PASSTHROUGH_PASSWORD
\getenv console CONSOLE_PASSWORD

BEGIN;

CREATE TEMPORARY TABLE services (name, password) ON COMMIT DROP AS VALUES
    ('tariffs', :'tariffs'),
    ('metering', :'metering'),
    ('billing', :'billing'),
    ('passthrough', :'passthrough'),
    ('console', :'console');

DO $$
DECLARE
    unset text := string_agg(upper(name) || '_PASSWORD', ', ') FROM services WHERE password = '';
BEGIN
    IF unset IS NOT NULL THEN
        RAISE 'set % in the environment', unset;
    END IF;
    -- For anyone else, REVOKE and GRANT would only warn, and leave the database open.
    IF NOT pg_has_role(datdba, 'USAGE') FROM pg_database WHERE datname = current_database() THEN
        RAISE 'run this as the owner of the database %', current_database();
    END IF;
END $$;

REVOKE ALL ON DATABASE :"DBNAME" FROM PUBLIC;
REVOKE ALL ON SCHEMA public FROM PUBLIC;

SELECT format('CREATE ROLE %I', name) FROM services WHERE to_regrole(name) IS NULL \gexec

-- Only a superuser or a member of a role can make a schema for it.
SELECT format('GRANT %I TO CURRENT_USER', name) FROM services
WHERE NOT pg_has_role(name, 'USAGE') \gexec

-- `haulage verify` folds the log into temporary tables.
SELECT
    format('ALTER ROLE %I LOGIN PASSWORD %L', name, password),
    format('GRANT CONNECT, TEMPORARY ON DATABASE %I TO %I', current_database(), name),
    format('CREATE SCHEMA IF NOT EXISTS AUTHORIZATION %I', name)
FROM services \gexec

COMMIT;
