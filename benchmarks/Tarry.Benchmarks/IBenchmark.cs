using System.Globalization;

namespace Tarry.Benchmarks;

internal interface IBenchmark
{
    string Name { get; }

    /// <summary>Tarry and a peer on the same work.</summary>
    IEnumerable<Comparison> Compare();

    /// <summary>Tarry alone, at the usual size and at ten times that.</summary>
    IEnumerable<Growth> Grow();
}

/// <summary>Work done by calling the library. Its growth is measured in fresh processes, so that each has its own peak of memory.</summary>
internal abstract class InProcessBenchmark : IBenchmark
{
    public abstract string Name { get; }

    /// <summary>What grows, from what to what.</summary>
    protected abstract string Sizes { get; }

    public abstract IEnumerable<Comparison> Compare();

    public abstract Func<object> Work(int scale);

    public IEnumerable<Growth> Grow() => [new Growth(Sizes, Alone(1), Alone(10))];

    protected Cost Alone(int scale, int? cores = null)
    {
        var start = Child.OfSelf("child", Name, scale.ToString(CultureInfo.InvariantCulture));
        start.Environment["DOTNET_PROCESSOR_COUNT"] = (cores ?? Environment.ProcessorCount).ToString(CultureInfo.InvariantCulture);

        // On one core the runtime waits ten times as long before it optimises, which would outlast the warm-up.
        start.Environment["DOTNET_TC_DelaySingleProcMultiplier"] = "1";
        double[] printed = Child.Numbers(Child.Run(start).Output);
        return new Cost(printed[0], printed[1]);
    }
}
