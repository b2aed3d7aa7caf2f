using Tarry.Output;

namespace Tarry.Benchmarks;

/// <summary>Wall time, and the peak of resident memory where it is known.</summary>
internal readonly record struct Cost(double Seconds, double Bytes = 0)
{
    public override string ToString()
    {
        string time = Seconds >= 1 ? $"{Format.Number(Seconds, 3)} s" : Seconds >= 1e-3 ? $"{Format.Number(Seconds * 1e3, 3)} ms" : $"{Format.Number(Seconds * 1e6, 3)} µs";
        return Bytes == 0 ? time : $"{time}, {Bytes / 1e6:N0} MB";
    }
}

/// <summary>One row of the table, in Markdown.</summary>
internal sealed record Comparison(string Work, object Ours, string Peer, object Theirs, string Ratio, string Target, bool? Met, bool Agrees)
{
    public const string Header = "| Work | Tarry | Peer | Its figure | Ratio | Target | Met | Answers |\n| --- | --- | --- | --- | --- | --- | --- | --- |";

    public static Comparison Faster(string work, Cost ours, string peer, Cost theirs, double target, bool agrees) =>
        new(work, ours, peer, theirs, $"{Format.Number(theirs.Seconds / ours.Seconds, 3)}× as fast", $"{target}×", theirs.Seconds >= target * ours.Seconds, agrees);

    public static Comparison NoLonger(string work, Cost ours, string peer, Cost theirs, double? target, bool agrees) => new(
        work, ours, peer, theirs, $"{Format.Number(ours.Seconds / theirs.Seconds, 3)}× as long", target is null ? "" : $"at most {target}×", target is null ? null : ours.Seconds <= target * theirs.Seconds, agrees);

    public static Comparison Rate(string work, double ours, string peer, double theirs, double target, bool agrees) => new(
        work, $"{ours:N0}/s", peer, $"{theirs:N0}/s", $"{Format.Number(ours / theirs, 3)}× the rate", $"{Format.Number(target, 2)}×", ours >= target * theirs, agrees);

    public override string ToString() =>
        $"| {Work} | {Ours} | {Peer} | {Theirs} | {Ratio} | {Target} | {Met switch { true => "yes", false => "**no**", null => "" }} | {(Agrees ? "agree" : "**DIFFER**")} |";
}

internal sealed record Growth(string Work, Cost Usual, Cost Tenfold)
{
    public const string Header = "| Work | Usual size | Ten times that | Time grows |\n| --- | --- | --- | --- |";

    public override string ToString() => $"| {Work} | {Usual} | {Tenfold} | {Format.Number(Tenfold.Seconds / Usual.Seconds, 2)}× |";
}
