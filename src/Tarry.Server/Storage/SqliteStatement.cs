using System.Buffers;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Tarry.Server.Storage;

/// <summary>A prepared statement whose values are bound in order and read as UTF-8, which ADO.NET's parameters cannot do.</summary>
internal sealed class SqliteStatement : IDisposable
{
    private readonly sqlite3? database;
    private readonly sqlite3_stmt statement;
    private readonly ArrayBufferWriter<byte> buffer = new();
    private readonly Utf8JsonWriter json;
    private int bound;

    public SqliteStatement(SqliteConnection connection, string sql)
    {
        database = connection.Handle;
        json = new Utf8JsonWriter(buffer, new JsonWriterOptions { SkipValidation = true });
        SqliteException.ThrowExceptionForRC(raw.sqlite3_prepare_v2(database, sql, out statement), database);
    }

    public SqliteStatement With(long? value) =>
        Check(value is { } number ? raw.sqlite3_bind_int64(statement, ++bound, number) : raw.sqlite3_bind_null(statement, ++bound));

    public SqliteStatement With(string value) => Check(raw.sqlite3_bind_text(statement, ++bound, value));

    public SqliteStatement With(ReadOnlySpan<byte> text) => Check(raw.sqlite3_bind_text(statement, ++bound, text));

    public SqliteStatement With<T>(T value, JsonTypeInfo<T> type)
    {
        // Should the value fail to be written, the next use starts from the first parameter.
        int before = bound;
        bound = 0;
        buffer.ResetWrittenCount();
        json.Reset();
        JsonSerializer.Serialize(json, value, type);
        bound = before;
        return With(buffer.WrittenSpan);
    }

    public void Run() => SqliteException.ThrowExceptionForRC(TryRun(), database);

    /// <summary>Gives SQLite's result code.</summary>
    public int TryRun()
    {
        bound = 0;
        raw.sqlite3_step(statement);
        return raw.sqlite3_reset(statement);
    }

    /// <summary>Runs a query for at most one row. Null if there is none.</summary>
    public T? Find<T>(Func<SqliteStatement, T> read)
        where T : class
    {
        bound = 0;
        try
        {
            int code = raw.sqlite3_step(statement);
            SqliteException.ThrowExceptionForRC(code, database);
            return code == raw.SQLITE_ROW ? read(this) : null;
        }
        finally
        {
            raw.sqlite3_reset(statement);
        }
    }

    /// <summary>Valid only while the row is being read.</summary>
    public ReadOnlySpan<byte> Bytes(int column) => raw.sqlite3_column_blob(statement, column);

    public string Text(int column) => raw.sqlite3_column_text(statement, column).utf8_to_string();

    public long Number(int column) => raw.sqlite3_column_int64(statement, column);

    public void Dispose()
    {
        statement.Dispose();
        json.Dispose();
    }

    private SqliteStatement Check(int code)
    {
        if (code != raw.SQLITE_OK)
        {
            bound = 0;
            SqliteException.ThrowExceptionForRC(code, database);
        }

        return this;
    }
}
