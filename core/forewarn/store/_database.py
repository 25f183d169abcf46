"""The store's tables, and a connection to them at the current schema."""

import os
import sqlite3
import ssl
import time
from collections.abc import Mapping
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

import platformdirs
import sqlalchemy as sa

from forewarn.store import _disks, _postgres
from forewarn.tpm.oee import RUN_COLUMNS, STOP_COLUMNS

SCHEMA = "0002"
_PATIENCE = 15  # seconds to wait for a lock on a SQLite file
# Of a SQLite file. An edit rewrites about six pages whatever their size, and an asset half fills the usual 4,096.
_PAGE_BYTES = 2048

metadata = sa.MetaData()
studies = sa.Table(
    "study_list",
    metadata,
    sa.Column("id", sa.String(40), primary_key=True),
    sa.Column("name", _postgres.AnyText, nullable=False),
    sa.Column("format", sa.Integer, nullable=False),  # of its items
)
changes = sa.Table(
    "study_changes",
    metadata,
    sa.Column("study_id", sa.String(40), sa.ForeignKey("study_list.id"), primary_key=True),
    sa.Column("revision", sa.Integer, primary_key=True),  # rises by one with every change, an undo too
    sa.Column("person", sa.String(40), nullable=False),
    sa.Column("at", sa.DateTime(timezone=True), nullable=False),
    sa.Column("label", _postgres.AnyText, nullable=False),
    sa.Column("kind", sa.String(10), nullable=False),
    sa.Column("target", sa.Integer),
    sa.Column("batch", sa.String(40)),  # the head of the study's records afterwards
    sa.Column("receipts", sa.Text),  # JSON: the last letter of each sender that this change answers
    sqlite_with_rowid=False,
)
items = sa.Table(
    "study_items",
    metadata,
    sa.Column("study_id", sa.String(40), sa.ForeignKey("study_list.id"), primary_key=True),
    sa.Column("revision", sa.Integer, primary_key=True),  # the change that wrote this version
    sa.Column("path", sa.Text, primary_key=True),
    sa.Column("position", sa.Double),
    sa.Column("body", sa.Text),  # none if the change deleted the item
)
people = sa.Table(
    "people",
    metadata,
    sa.Column("id", sa.String(40), primary_key=True),
    sa.Column("name", _postgres.AnyText, nullable=False),
)
batches = sa.Table(
    "record_batches",
    metadata,
    sa.Column("id", sa.String(40), primary_key=True),
    sa.Column("parent", sa.String(40)),
    sa.Column("next_id", sa.BigInteger, nullable=False),  # for the next batch's first new row
    sa.Column("imports", sa.Text, nullable=False),  # JSON
)


def _rows(name: str, kinds: Mapping[str, str]) -> sa.Table:
    """Times are seconds since 1970 on the plant's clock."""
    types: dict[str, Any] = {"category": sa.Text(), "datetime64[s]": sa.BigInteger(), "float64": sa.Double()}
    return sa.Table(
        name,
        metadata,
        sa.Column("batch", sa.String(40), primary_key=True),
        sa.Column("id", sa.BigInteger, primary_key=True),
        *(sa.Column(each, types[kind], nullable=kind != "category") for each, kind in kinds.items() if each != "id"),
        sqlite_with_rowid=False,
    )


removals = _rows("record_removals", {})
runs = _rows("record_runs", RUN_COLUMNS)
stops = _rows("record_stops", STOP_COLUMNS)


class StoreError(Exception):
    """The store cannot be read or written. The message is for the user."""


def database_url() -> str:
    default = platformdirs.user_data_path("forewarn", appauthor=False) / "forewarn.db"
    return os.environ.get("FOREWARN_DATABASE_URL") or f"sqlite:///{default}"


def connect(url: str) -> sa.Engine:
    """Creates the database on first use, and upgrades an older one."""
    address = _parsed(url)
    if address.get_backend_name() == "sqlite":
        engine = sa.create_engine(address, pool_pre_ping=True)
        file = Path(address.database or ".")
        file.parent.mkdir(parents=True, exist_ok=True)
        _use_real_transactions(engine, _journal_settings(file))
    else:
        engine = _postgres.engine(address)
    with engine.execution_options(reading=True).begin() as connection:
        found = _revision(connection)
    if found != SCHEMA:
        with engine.execution_options(alone=True).begin() as connection:
            found = _revision(connection)  # another server may have got there first
            if found != SCHEMA:
                _upgrade(connection, found)
        if found not in (None, SCHEMA) and engine.dialect.name == "sqlite":
            engine.dispose()  # the size of a page cannot change while the file is open elsewhere
            _repack(Path(str(engine.url.database)))
    return engine


def _parsed(url: str) -> sa.URL:
    """No message repeats the address: in a mistyped one, any part may be the password."""
    with suppress(sa.exc.ArgumentError, ValueError):
        address = sa.make_url(url)
        if address.get_backend_name() == "sqlite":
            return _with_file(address)
        whole = address.username and address.host and "@" not in f"{address.host}{address.database}"
        if whole and address.drivername in {"postgresql", "postgres", "postgresql+pg8000"}:
            if set(address.query) - {"sslmode", "sslrootcert"}:
                raise StoreError("The only options that FOREWARN_DATABASE_URL takes are sslmode and sslrootcert.")
            if _postgres.ssl_mode(address) not in _postgres.SSL_MODES:
                raise StoreError(f"sslmode, or PGSSLMODE, must be one of {', '.join(_postgres.SSL_MODES)}.")
            return address
    raise StoreError(
        "FOREWARN_DATABASE_URL must be like sqlite:////srv/forewarn.db or postgresql://user:password@host/database. "
        "Write an @ in a password as %40."
    )


def _with_file(address: sa.URL) -> sa.URL:
    name = address.database
    if not name or ":memory:" in name or address.query.get("mode") == "memory":
        raise StoreError(
            "FOREWARN_DATABASE_URL names no file, so nothing would be kept. Use sqlite:////srv/forewarn.db."
        )
    return address.set(database=str(Path(name).expanduser()))


def _revision(connection: sa.Connection) -> str | None:
    """None for an empty database."""
    found: str | None = None
    if sa.inspect(connection).has_table("alembic_version"):
        found = connection.scalar(sa.text("SELECT version_num FROM alembic_version"))
    if found is not None and found > SCHEMA:
        raise StoreError("The store was written by a newer Forewarn. Upgrade Forewarn to use it.")
    return found


def explained(error: Exception) -> StoreError:
    """The driver's reason alone, without the statement and its values."""
    cause = getattr(error, "orig", None) or error
    if cause.args and isinstance(cause.args[0], dict):  # PostgreSQL's own report
        reason = str(cause.args[0].get("M"))
    elif isinstance(cause.__cause__, ssl.SSLCertVerificationError):
        reason = cause.__cause__.verify_message
    elif isinstance(cause.__cause__, OSError) or str(cause) == "network error":
        reason = "no connection to the database"
    else:
        reason = str(cause).partition("\n")[0]
    return StoreError(f"The store cannot be used ({reason}). Check its disk or server, or FOREWARN_DATABASE_URL.")


def _journal_settings(file: Path) -> tuple[str, str]:
    """A write-ahead log needs memory shared by all who open the file, which two computers cannot have."""
    if _disks.on_network(file):
        # Deleting the journal is the commit, and only EXTRA waits for that to reach the disk.
        return "journal_mode = DELETE", "synchronous = EXTRA"
    return "journal_mode = WAL", "synchronous = FULL"


def _use_real_transactions(engine: sa.Engine, journal_settings: tuple[str, str]) -> None:
    """Python's driver leaves reads and table creation outside transactions; a kill could then split a change."""

    @sa.event.listens_for(engine, "connect")
    def prepare(connection: sa.engine.interfaces.DBAPIConnection, _: object) -> None:
        connection.isolation_level = None
        waiting = f"busy_timeout = {1000 * _PATIENCE}"
        for setting in (waiting, f"page_size = {_PAGE_BYTES}", *journal_settings, "foreign_keys = ON"):
            _set(connection, setting)

    @sa.event.listens_for(engine, "begin")
    def begin(connection: sa.Connection) -> None:
        # A writer takes the lock first: SQLite does not wait for one that a reader asks for later.
        reading = connection.get_execution_options().get("reading")
        connection.exec_driver_sql("BEGIN" if reading else "BEGIN IMMEDIATE")


def _set(connection: sa.engine.interfaces.DBAPIConnection, setting: str) -> None:
    """If two change a new file's journal at once, SQLite refuses one of them without waiting."""
    deadline = time.monotonic() + _PATIENCE
    while True:
        try:
            connection.cursor().execute(f"PRAGMA {setting}")
            return
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                raise
        time.sleep(0.02)


def _upgrade(connection: sa.Connection, found: str | None) -> None:
    """All of it or none: the caller's transaction holds every other writer off."""
    from alembic import command, config  # slow to import, and seldom needed

    from forewarn.store._carrying_over import carry_over

    if found and connection.dialect.name == "sqlite":
        _back_up(Path(str(connection.engine.url.database)), found)
    settings = config.Config(attributes={"connection": connection})
    settings.set_main_option("script_location", str(Path(__file__).with_name("migrations")).replace("%", "%%"))
    command.upgrade(settings, "head")
    carry_over(connection)


def _repack(file: Path) -> None:
    """Into a new store's pages. It works as it is, so another server in the way, or a full disk, is no error."""
    with suppress(sqlite3.Error), closing(sqlite3.connect(file, timeout=0)) as connection:
        connection.executescript(f"PRAGMA journal_mode = DELETE; PRAGMA page_size = {_PAGE_BYTES}; VACUUM;")


def _back_up(file: Path, revision: str) -> None:
    """The copy gets its name only once it is whole."""
    backup = file.with_name(f"{file.name}.{revision}.backup")
    partial = backup.with_suffix(".partial")
    partial.unlink(missing_ok=True)
    try:
        with closing(sqlite3.connect(file)) as source:
            source.execute("VACUUM INTO ?", [str(partial)])
    except sqlite3.Error as error:
        partial.unlink(missing_ok=True)
        raise StoreError(f"The store was not upgraded, since no backup could be made beside it ({error}).") from error
    with partial.open("rb+") as copy:
        os.fsync(copy.fileno())
    partial.replace(backup)
