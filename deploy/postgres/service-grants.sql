-- One service's part of grants.sql. Its database and its schema both have its name.
\connect :service
\set role tr_ :service

-- One transaction, so that running services never see a grant missing or too wide.
BEGIN;
GRANT CONNECT ON DATABASE :service TO :role, :followers, tr_auditor;
GRANT USAGE ON SCHEMA :service TO :role, :followers, tr_auditor;

GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA :service TO :role;
REVOKE UPDATE, DELETE ON :service.events FROM :role;
REVOKE INSERT, DELETE ON :service.head FROM :role;
REVOKE INSERT, UPDATE, DELETE ON :service.alembic_version FROM :role;

GRANT SELECT ON :service.events TO :followers;
GRANT SELECT ON ALL TABLES IN SCHEMA :service TO tr_auditor;
COMMIT;
