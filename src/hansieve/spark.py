"""Checks a column of a Spark DataFrame: sends the sieve to the executors, where `arrow.py` builds the results."""

from .errors import OptionError
from .rules import check_type
from .sieve import Sieve

try:
    import pyarrow as pa
    from pyspark.sql import DataFrame
    from pyspark.sql.functions import (  # type: ignore[attr-defined]  # its stubs lack arrow_udf
        array,
        arrow_udf,
        col,
        inline,
        make_valid_utf8,
    )
    from pyspark.sql.pandas.types import from_arrow_schema
    from pyspark.sql.types import CharType, NullType, StringType, VarcharType
except ImportError as error:
    raise ImportError(f"hansieve.spark needs `pip install 'hansieve[spark]'` ({error})") from error

from .arrow import schema_of, verdict_table

__all__ = ["check"]


def check(sieve: Sieve, frame: DataFrame, column: str, *, prefix: str | None = None) -> DataFrame:
    """The frame with the columns `action`, `text` (masked) and `hits` added. Nulls stay null.

    If the sieve has a classifier, `risk` is added too, as in `hansieve.arrow.check`.

    Args:
        sieve: What to check with, by its rules as they are now.
        frame: Any DataFrame. Its own columns stay as they are.
        column: The name of a column of strings.
        prefix: Starts the new columns' names; by default `column` and `_`.

    >>> from hansieve.spark import check
    >>> frame = spark.createDataFrame([["大笨蛋"]], "body string")
    >>> check(Sieve(["笨蛋"]), frame, "body").select("body_action", "body_text").collect()
    [Row(body_action='mask', body_text='大**')]
    """
    check_type("sieve", sieve, Sieve)
    check_type("frame", frame, DataFrame)
    check_type("column", column, str)
    prefix = f"{column}_" if prefix is None else prefix
    check_type("prefix", prefix, str)
    _check_source(frame, column)
    schema = schema_of(sieve)
    added = [prefix + name for name in schema.names]
    for name in added:
        if _positions(frame, name):
            raise OptionError(f"the frame already has a column {name!r}; choose another prefix=")

    shared = frame.sparkSession.sparkContext.broadcast(sieve)

    def hansieve_check(texts: pa.Array) -> pa.Array:
        # Not `check_many`: Spark already runs a task on each core.
        table = verdict_table(lambda batch: map(shared.value.check, batch), texts, schema)
        return pa.StructArray.from_arrays(
            [part.combine_chunks() for part in table.columns], table.column_names
        )

    # Spark's strings may hold any bytes, and one bad row must not fail the job.
    source = make_valid_utf8(col("`" + column.replace("`", "``") + "`").cast("string"))
    verdict = arrow_udf(hansieve_check, from_arrow_schema(schema))(source)
    # `inline` needs no scratch column, and keeps Spark from checking again for a later filter on the result.
    return frame.select("*", inline(array(verdict)).alias(*added))


def _check_source(frame: DataFrame, column: str) -> None:
    positions = _positions(frame, column)
    if not positions:
        raise OptionError(f"the frame has no column {column!r}; use one of {frame.columns}")
    if len(positions) > 1:
        raise OptionError(f"the frame has {len(positions)} columns named {column!r}; rename all but one")
    kind = frame.schema.fields[positions[0]].dataType
    if not isinstance(kind, StringType | CharType | VarcharType | NullType):
        raise TypeError(
            f"column {column!r} must hold strings, not {kind.simpleString()}; cast or decode it first"
        )


def _positions(frame: DataFrame, name: str) -> list[int]:
    """Where the columns are that Spark would take this name to mean."""
    sensitive = str(frame.sparkSession.conf.get("spark.sql.caseSensitive")).lower() == "true"
    return [
        at
        for at, other in enumerate(frame.columns)
        if other == name or (not sensitive and other.lower() == name.lower())
    ]
