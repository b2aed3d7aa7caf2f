using Tarry.Logs.Tables.Delimited;
using Tarry.Output;

namespace Tarry.Logs.Tables.Json;

/// <summary>
/// JSON or JSON Lines, turned into CSV as it is read, so that its cells take the same road as a text file's.
/// A first pass finds all keys, and the list whose objects have the most known ones.
/// </summary>
internal sealed class JsonSource : TextSource
{
    private readonly TextSource source;
    private readonly string? encoding;
    private readonly JsonKey top = new("");
    private readonly JsonKey records;
    private readonly string[] header;

    private JsonSource(TextSource source, string? encoding, Func<string, bool> isKnownColumn)
        : base(source.Path)
    {
        this.source = source;
        this.encoding = encoding;
        using (var survey = new JsonRowStream(new BlockReader(source, encoding), Path, top, null, []))
        {
            survey.CopyTo(Stream.Null);
        }

        // One object around a list is an envelope, whatever its own keys are called.
        JsonKey[] places = [.. top.Lists().Prepend(top).Where(place => place.Objects > 0 && place.Columns().Any())];
        records = places.MaxBy(place => (place.Objects > 1, place.Columns().Count(column => isKnownColumn(column.Name))))
            ?? throw new BadInputException("The JSON holds no objects with values.", Remedy, file: Path);
        (string Name, JsonKey Key)[] columns = [.. records.Columns()];
        if (columns.Length > Limits.Columns)
        {
            throw TooManyKeys(Path);
        }

        if (records.Objects == 1 && records.Keys.Values.All(key => key.Keys.ContainsKey("0") || key.Items is not null))
        {
            throw new BadInputException("The JSON is laid out by columns.", Remedy, file: Path);
        }

        header = [.. columns.Select(column => column.Name)];
        for (int column = 0; column < columns.Length; column++)
        {
            columns[column].Key.Column = column;
        }
    }

    public override string Description => source.Description.Replace("text", "JSON", StringComparison.Ordinal);

    public override bool IsConverted => true;

    public override long StoredBytes => source.StoredBytes;

    private static string Remedy => "Export one object for each row, in a list or one on each line.";

    /// <summary>Null if the text is not JSON.</summary>
    public static JsonSource? Over(TextSource source, string? encoding, Func<string, bool> isKnownColumn)
    {
        var start = new Block();
        using (var text = new BlockReader(source, encoding))
        {
            text.Fill(start, 4096);
        }

        ReadOnlySpan<byte> first = start.Bytes.AsSpan(0, Math.Min(start.Bytes.Length, 4096)).TrimStart(" \t\r\n"u8);
        while (first.StartsWith("//"u8) && first.IndexOf((byte)'\n') is >= 0 and int endOfComment)
        {
            first = first[endOfComment..].TrimStart(" \t\r\n"u8);
        }

        ReadOnlySpan<byte> second = first.IsEmpty ? [] : first[1..].TrimStart(" \t\r\n"u8);
        bool isJson = (first is [(byte)'{', ..] && second is [(byte)'"' or (byte)'}', ..])
            || (first is [(byte)'[', ..] && second is [(byte)'{' or (byte)'[' or (byte)']', ..]);
        return isJson ? new JsonSource(source, encoding, isKnownColumn) : null;
    }

    public static BadInputException TooManyKeys(string path) =>
        new($"Its objects have more than {Format.Number(Limits.Columns)} different keys, which is the limit.", Remedy, file: path);

    public override Stream OpenStored() => source.OpenStored();

    public override Stream Unpack(Stream stored) =>
        new JsonRowStream(new BlockReader(source, encoding, stored), Path, top, records, header);
}
