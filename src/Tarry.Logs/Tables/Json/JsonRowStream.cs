using System.Buffers;
using System.Text;
using System.Text.Json;
using Tarry.Logs.Tables.Delimited;
using Tarry.Output;

namespace Tarry.Logs.Tables.Json;

/// <summary>
/// Walks through JSON piece by piece. Without a place of records it only learns the file's shape;
/// with one, it gives a CSV line for each object there.
/// </summary>
internal sealed class JsonRowStream : ForwardStream
{
    private const int MostKeys = 10 * Limits.Columns;
    private const int LongestKey = 1_000;
    private const int BlockBytes = 64 * 1024;

    private static readonly JsonReaderOptions Lenient = new()
    {
        AllowMultipleValues = true,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    private readonly BlockReader text;
    private readonly string path;
    private readonly JsonKey top;
    private readonly JsonKey? records;
    private readonly Stack<(JsonKey Place, bool IsList)> open = new();
    private readonly ArrayBufferWriter<byte>[] cells;
    private readonly ArrayBufferWriter<byte> lines = new();
    private readonly Block block = new();
    private JsonReaderState state = new(Lenient);
    private JsonKey key;
    private byte[] unread = [];
    private int keys, linesTaken;
    private bool isFull;

    /// <param name="text">The file's text in UTF-8.</param>
    /// <param name="path">For messages.</param>
    /// <param name="top">The file's shape, which gains the keys that it lacks.</param>
    /// <param name="records">Where the rows are, if known.</param>
    /// <param name="header">The columns' names, in the order of <see cref="JsonKey.Column"/>.</param>
    public JsonRowStream(BlockReader text, string path, JsonKey top, JsonKey? records, IReadOnlyList<string> header)
        : base(Null)
    {
        this.text = text;
        this.path = path;
        this.top = key = top;
        this.records = records;
        cells = [.. header.Select(_ => new ArrayBufferWriter<byte>())];
        for (int column = 0; column < cells.Length; column++)
        {
            WriteQuoted(Encoding.UTF8.GetBytes(header[column]), cells[column]);
        }

        EndLine();
    }

    public override int Read(Span<byte> buffer)
    {
        while (linesTaken == lines.WrittenCount && (isFull || !text.Ended))
        {
            lines.ResetWrittenCount();
            linesTaken = 0;
            Advance();
        }

        int count = Math.Min(buffer.Length, lines.WrittenCount - linesTaken);
        lines.WrittenSpan.Slice(linesTaken, count).CopyTo(buffer);
        linesTaken += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            text.Dispose();
        }

        base.Dispose(disposing);
    }

    private static void WriteQuoted(ReadOnlySpan<byte> value, ArrayBufferWriter<byte> cell)
    {
        Span<byte> room = cell.GetSpan((2 * value.Length) + 2);
        int length = 0;
        room[length++] = (byte)'"';
        foreach (byte letter in value)
        {
            room[length++] = letter < ' ' ? (byte)' ' : letter;
            if (letter == '"')
            {
                room[length++] = letter;
            }
        }

        room[length++] = (byte)'"';
        cell.Advance(length);
    }

    // Python writes a missing number as NaN, which is not JSON. An empty text takes its place. The bytes start outside any text.
    private static void BlankOutNaN(Span<byte> json)
    {
        bool isInText = false;
        for (int at = 0, end = json.LastIndexOf("NaN"u8); at <= end; at++)
        {
            if (isInText && json[at] == '\\')
            {
                at++;
            }
            else if (json[at] == '"')
            {
                isInText = !isInText;
            }
            else if (!isInText && json[at..].StartsWith("NaN"u8))
            {
                "\"\" "u8.CopyTo(json[at..]);
                at += 2;
            }
        }
    }

    private void Advance()
    {
        block.Length = 0;
        if (!text.Ended && !isFull)
        {
            text.Fill(block, BlockBytes);
        }

        block.Prepend(unread);
        BlankOutNaN(block.Bytes.AsSpan(0, block.Length));
        var reader = new Utf8JsonReader(block.Bytes.AsSpan(0, block.Length), text.Ended, state);
        try
        {
            // Short records of many columns make far more text than they take.
            while (!(isFull = lines.WrittenCount > Limits.LineBytes) && reader.Read())
            {
                Take(ref reader);
            }
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            string? place = fault is JsonException { LineNumber: { } line } ? $"line {Format.Number(line + 1)}" : null;
            throw new BadInputException(
                "The JSON is damaged, cut off or nested more than 64 deep.",
                "Export it again.",
                place,
                path,
                fault);
        }

        state = reader.CurrentState;
        unread = block.Bytes[(int)reader.BytesConsumed..block.Length];
        if (!isFull && unread.Length > Limits.LineBytes)
        {
            throw DelimitedTable.LineTooLong(path, "a value");
        }
    }

    private void Take(ref Utf8JsonReader reader)
    {
        if (reader.TokenType == JsonTokenType.PropertyName)
        {
            key = KeyOf(open.Peek().Place, ref reader);
            return;
        }

        if (reader.TokenType is JsonTokenType.EndObject or JsonTokenType.EndArray)
        {
            (JsonKey closed, bool wasList) = open.Pop();
            if (!wasList && closed == records)
            {
                EndLine();
            }

            return;
        }

        bool isInList = open.TryPeek(out (JsonKey Place, bool IsList) outer) && outer.IsList;
        JsonKey place = isInList ? outer.Place.Items ??= NewKey("") : (open.Count == 0 ? top : key);
        switch (reader.TokenType)
        {
            case JsonTokenType.StartObject or JsonTokenType.StartArray:
                bool isList = reader.TokenType == JsonTokenType.StartArray;
                place.Objects += isList || records is not null ? 0 : 1;
                open.Push((place, isList));
                break;
            case not JsonTokenType.Null:
                place.HasValue = true;
                if ((isInList ? outer.Place : place).Column is >= 0 and int column && column < cells.Length)
                {
                    Write(ref reader, cells[column], isInList);
                }

                break;
        }
    }

    private JsonKey KeyOf(JsonKey parent, ref Utf8JsonReader reader)
    {
        if (reader.ValueSpan.Length > LongestKey)
        {
            throw new BadInputException(
                $"A key is longer than {Format.Number(LongestKey)} bytes, which is the limit.",
                "Check that the file is a log.",
                file: path);
        }

        // Records mostly repeat their keys in order, which spares making a string of each.
        int next = parent.Keys.IndexOf(key.Name) + 1;
        foreach (int guess in (ReadOnlySpan<int>)[next, 0])
        {
            if (guess < parent.Keys.Count && reader.ValueTextEquals(parent.Keys.GetAt(guess).Key))
            {
                return parent.Keys.GetAt(guess).Value;
            }
        }

        string name = reader.ValueIsEscaped ? reader.GetString() ?? "" : Encodings.Decode(reader.ValueSpan);
        return parent.Keys.TryGetValue(name, out JsonKey? known) ? known : parent.Keys[name] = NewKey(name);
    }

    private JsonKey NewKey(string name) => ++keys <= MostKeys ? new JsonKey(name) : throw JsonSource.TooManyKeys(path);

    private static void Write(ref Utf8JsonReader reader, ArrayBufferWriter<byte> cell, bool isInList)
    {
        if (isInList)
        {
            // A list of numbers, such as a point, is written without commas: [13.4 52.5.
            if (reader.TokenType == JsonTokenType.Number && cell.WrittenCount < LongestKey)
            {
                cell.Write(cell.WrittenCount == 0 ? "["u8 : " "u8);
                cell.Write(reader.ValueSpan);
            }

            return;
        }

        cell.ResetWrittenCount();
        if (reader.TokenType == JsonTokenType.String)
        {
            WriteQuoted(reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(reader.GetString() ?? "") : reader.ValueSpan, cell);
            return;
        }

        // A fourth decimal keeps 1.234 from being taken for a thousand and more.
        cell.Write(reader.ValueSpan);
        cell.Write(reader.ValueSpan is [.., (byte)'.', _, <= (byte)'9', _] ? "0"u8 : []);
    }

    private void EndLine()
    {
        for (int column = 0; column < cells.Length; column++)
        {
            lines.Write(cells[column].WrittenSpan);
            lines.Write(column == cells.Length - 1 ? "\n"u8 : ","u8);
            cells[column].ResetWrittenCount();
        }
    }
}
