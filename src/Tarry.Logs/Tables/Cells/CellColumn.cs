namespace Tarry.Logs.Tables.Cells;

/// <summary>One column of a batch. Of its typed arrays, only the one for its kind is filled.</summary>
internal sealed class CellColumn(CellReader reader)
{
    /// <summary>Stands in <see cref="Numbers"/> for a cell that is no number. An empty cell is NaN.</summary>
    public const double Unreadable = double.PositiveInfinity;

    private (int Start, int Length)[] ranges = [];

    public CellReader Reader => reader;

    public double[] Numbers { get; private set; } = [];

    public Moment[] Times { get; private set; } = [];

    /// <summary>Places in the reader's <see cref="CellReader.Texts"/>; −1 for an empty cell.</summary>
    public int[] Ids { get; private set; } = [];

    /// <summary>The bytes that the cells were written in.</summary>
    public byte[] Bytes { get; set; } = [];

    public ReadOnlySpan<byte> Raw(int row) => Bytes.AsSpan(ranges[row].Start, ranges[row].Length);

    public void SetRaw(int row, int start, int length) => ranges[row] = (start, length);

    public bool IsUnreadable(int row) => reader.Column.Kind switch
    {
        CellKind.Time => Times[row].IsUnreadable,
        CellKind.Text or CellKind.Raw or CellKind.Spelled => false,
        _ => Numbers[row] == Unreadable,
    };

    public void Resize(int rows)
    {
        Array.Resize(ref ranges, rows);
        switch (reader.Column.Kind)
        {
            case CellKind.Time:
                Times = new Moment[rows];
                break;
            case CellKind.Text:
                Ids = new int[rows];
                break;
            case not (CellKind.Raw or CellKind.Spelled):
                Numbers = new double[rows];
                break;
        }
    }

    /// <summary>Reads numbers and times from the bytes. Batches may do this at the same time.</summary>
    public void Parse(int count)
    {
        switch (reader.Column.Kind)
        {
            case CellKind.Number:
                for (int row = 0; row < count; row++)
                {
                    Numbers[row] = reader.Number(Raw(row));
                }

                break;
            case CellKind.Duration:
                for (int row = 0; row < count; row++)
                {
                    Numbers[row] = reader.Duration(Raw(row));
                }

                break;
            case CellKind.YesNo:
                for (int row = 0; row < count; row++)
                {
                    Numbers[row] = CellWords.YesNo(Raw(row));
                }

                break;
            case CellKind.Latitude or CellKind.Longitude:
                bool isLatitude = reader.Column.Kind == CellKind.Latitude;
                for (int row = 0; row < count; row++)
                {
                    Numbers[row] = DegreeText.Read(Raw(row), isLatitude);
                }

                break;
            case CellKind.Time:
                for (int row = 0; row < count; row++)
                {
                    Times[row] = reader.Time(Raw(row));
                }

                break;
        }
    }

    /// <summary>Gives texts their ids. Batches must do this in file order, so that ids do not depend on threads.</summary>
    public void Identify(int count)
    {
        for (int row = 0; reader.Column.Kind == CellKind.Text && row < count; row++)
        {
            Ids[row] = reader.Texts.IdOf(Raw(row));
        }
    }
}
