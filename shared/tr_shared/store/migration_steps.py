"""Steps that the services' migrations share. Once released, a step here must never change."""

from collections.abc import Sequence

from alembic import context, op


def create_service(service: str) -> None:
    """Create what every service has: a log, bookkeeping tables and the shared state tables."""
    for statement in _SERVICE.format(s=service).split(";\n\n"):
        op.execute(statement)
    create_table(service, "market")
    create_table(service, "participants")
    create_table(service, "api_keys", "key_hash", "participant")


def create_people(service: str) -> None:
    """Create what every service needs for users and the second approval."""
    create_table(service, "users", "email", "participant", "subject")
    create_table(service, "approvals", "status")
    op.execute(
        f'CREATE TABLE {service}.held_requests (approval_id text COLLATE "C" PRIMARY KEY,'
        " path text NOT NULL, query text NOT NULL, correlation_id text NOT NULL,"
        " content bytea NOT NULL)"
    )


def create_table(service: str, name: str, *indexes: str, timed: bool = False) -> None:
    for statement in table_statements(service, name, indexes, timed):
        op.execute(statement)


def add_index(service: str, table: str, index: str, *, timed: bool = False) -> None:
    """Add an indexed attribute to a table of market state. The migration must also fill it."""
    op.execute(f'ALTER TABLE {service}.{table} ADD COLUMN "{index}" text COLLATE "C"')
    op.execute(f'CREATE INDEX ON {service}.{table} ("{index}", key)')
    if timed:  # The deadline stays the last column, as in a table that a rebuild creates.
        op.execute(f"ALTER TABLE {service}.{table} DROP COLUMN due_at, ADD due_at timestamptz")
        op.execute(f"CREATE INDEX ON {service}.{table} (due_at, key) WHERE due_at IS NOT NULL")


def store_uncompressed(service: str, name: str) -> None:
    """Compressing a large book would hold the write lock for a third of a second."""
    op.execute(f"ALTER TABLE {service}.{name} ALTER COLUMN data SET STORAGE EXTERNAL")


def refill(*tables: str) -> None:
    """Have tables that follow the service's own log filled again, once every migration has run."""
    context.config.attributes["refill"].update(tables)


def table_statements(service: str, name: str, indexes: Sequence[str], timed: bool) -> list[str]:
    """The SQL that creates a table of market state.

    The "C" collation makes Postgres sort keys by code point, as Python does.
    """
    table = f"{service}.{name}"
    columns = ['key text COLLATE "C" PRIMARY KEY', "data text NOT NULL"]
    columns += [f'"{index}" text COLLATE "C"' for index in indexes]
    columns += ["due_at timestamptz"] if timed else []
    return [
        f"CREATE TABLE {table} ({', '.join(columns)})",
        *(f'CREATE INDEX ON {table} ("{index}", key)' for index in indexes),
        *([f"CREATE INDEX ON {table} (due_at, key) WHERE due_at IS NOT NULL"] if timed else []),
    ]


# `data` is text because the hash covers its exact bytes, which jsonb would rewrite.
_SERVICE = """
CREATE TABLE {s}.events (
    position bigint PRIMARY KEY,
    id text NOT NULL,
    stream text COLLATE "C" NOT NULL,
    stream_version bigint NOT NULL,
    type text COLLATE "C" NOT NULL,
    schema_version integer NOT NULL,
    time timestamptz NOT NULL,
    actor text NOT NULL,
    correlation_id text COLLATE "C" NOT NULL,
    causation_id text NOT NULL,
    participant text COLLATE "C" NOT NULL,
    auction text COLLATE "C" NOT NULL,
    seen text NOT NULL,
    salt text NOT NULL,
    data text NOT NULL,
    hash text NOT NULL
);

CREATE INDEX ON {s}.events (type, position);

CREATE INDEX ON {s}.events (stream, position);

CREATE INDEX ON {s}.events (participant, position);

CREATE INDEX ON {s}.events (auction, position);

CREATE INDEX ON {s}.events (correlation_id, position);

CREATE FUNCTION {s}.refuse_change() RETURNS trigger LANGUAGE plpgsql AS
$$ BEGIN RAISE EXCEPTION 'the event log is append-only'; END $$;

CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON {s}.events
FOR EACH STATEMENT EXECUTE FUNCTION {s}.refuse_change();

CREATE TABLE {s}.head (
    one boolean PRIMARY KEY DEFAULT true CHECK (one),
    position bigint NOT NULL,
    hash text NOT NULL,
    revision text NOT NULL,
    latest_time timestamptz NOT NULL,
    alive_at timestamptz NOT NULL
);

INSERT INTO {s}.head VALUES (true, 0, repeat('0', 64), '', 'epoch', now());

CREATE TABLE {s}.checkpoints (
    log text PRIMARY KEY,
    position bigint NOT NULL,
    hash text NOT NULL,
    halted text
);

CREATE TABLE {s}.answers (
    key text COLLATE "C" PRIMARY KEY,
    fingerprint text NOT NULL,
    refused_with integer,
    position bigint NOT NULL,
    body bytea NOT NULL
);

CREATE TABLE {s}.webhooks (
    webhook_id text COLLATE "C" PRIMARY KEY,
    key_id text NOT NULL,
    url text NOT NULL,
    secret text NOT NULL,
    types text[] NOT NULL,
    position bigint NOT NULL,
    failures integer NOT NULL,
    last_error text,
    next_attempt_at timestamptz NOT NULL
)
"""
