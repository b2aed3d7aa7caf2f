namespace Tarry.Output;

internal enum SeriesStyle
{
    Line,
    Dashed,

    /// <summary>Level from each point to the next.</summary>
    Steps,
    Points,
    Bars,

    /// <summary>The points are the corners of a filled shape.</summary>
    Region,
}

/// <summary>One set of points. A point that is not finite leaves a gap.</summary>
internal sealed record Series(string Name, IReadOnlyList<double> X, IReadOnlyList<double> Y)
{
    public SeriesStyle Style { get; init; }

    /// <summary>Half the length of each point's error bar.</summary>
    public IReadOnlyList<double>? Errors { get; init; }

    /// <summary>Series with one number share a colour. By default each has its own.</summary>
    public int? Color { get; init; }

    public static Series Of(
        string name, IReadOnlyList<double> points, Func<double, double> function, SeriesStyle style = SeriesStyle.Line) =>
        new(name, points, [.. points.Select(function)]) { Style = style };
}

/// <summary>A chart as data, which the report and the workbench draw alike. Axis labels carry their units.</summary>
internal sealed record Figure(string Title, string XLabel, string YLabel, IReadOnlyList<Series> Series)
{
    /// <summary>What the reader should see in it.</summary>
    public string? Caption { get; init; }

    /// <summary>Names for x = 0, 1, 2 and so on.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    /// <summary>Keeps 0 on the vertical axis.</summary>
    public bool FromZero { get; init; }
}
