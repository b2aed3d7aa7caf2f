using Tarry.Logs.Offers;
using Tarry.Planning.Fitting;

namespace Tarry.Planning.Elasticities;

/// <summary>A log of offers, and how to fit it.</summary>
internal sealed record OfferSource(OfferLog Log, FitOptions Fitting)
{
    /// <summary>Offers of pay, where <see cref="Log"/> holds prices.</summary>
    public OfferLog? Pay { get; init; }

    /// <summary>Some files may hold prices and others pay. What the options say of columns is then for the prices.</summary>
    public static OfferSource Read(
        IReadOnlyList<string> paths,
        OfferLogOptions options,
        FitOptions fitting,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        var plain = new OfferLogOptions { Table = options.Table, Answers = options.Answers };
        string[] ofPay = paths.Count < 2 || options.Side is not null ? [] : [.. paths.Where(path => OfferFile.IsOfPay(path, plain))];
        if (ofPay.Length == 0 || ofPay.Length == paths.Count)
        {
            return new OfferSource(OfferLog.Read(paths, options, progress, cancellation), fitting);
        }

        OfferLog prices = OfferLog.Read([.. paths.Where(path => !ofPay.Contains(path))], options, progress, cancellation);
        return new OfferSource(prices, fitting) { Pay = OfferLog.Read(ofPay, plain, null, cancellation) };
    }

    /// <summary>With both sides, a refusal of either is among the warnings.</summary>
    public OfferEvidence Measure(MeasureOptions options, CancellationToken cancellation = default)
    {
        var first = OfferEvidence.Measure(Log, Fitting, options, cancellation);
        if (Pay is null)
        {
            return first;
        }

        var second = OfferEvidence.Measure(Pay, new FitOptions(), options, cancellation);
        string?[] warnings = [first.Refusal, .. first.Warnings, second.Refusal, .. second.Warnings];
        return new OfferEvidence { Demand = first.Demand, Supply = second.Supply, Warnings = [.. warnings.OfType<string>()] };
    }
}
