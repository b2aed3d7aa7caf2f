using System.Runtime.InteropServices;
using Tarry.Numerics;
using Tarry.Stock.Solving;

namespace Tarry.Stock.Selling;

/// <summary>A place in the order of service, and its price.</summary>
internal readonly record struct BidTerms(double Score, double Price, double DiscountFactor, bool IsNow);

/// <summary>
/// Theorem 6's payment in one state, for every score. Integrated by parts it reads P(v) = ∫ z dq(z) / q(v): an average of the valuations
/// up to v, which can neither exceed v nor fall as v rises. Of two equal scores the earlier buyer goes first.
/// </summary>
internal sealed class PriceCurve
{
    /// <summary>A buyer with a smaller discount factor is refused: her price would be a ratio of rounding errors.</summary>
    private const double Hopeless = 1e-6;

    /// <summary>The most that q reaches under the cutoff, so that a held bid is never mistaken for the price of buying now.</summary>
    private const double AlmostSure = 1 - 1e-8;
    private const double Rounding = 1e-12;
    private readonly List<PricePiece> pieces = [];

    /// <summary>Null if no unit is left, or if the trace stopped short of the cutoff.</summary>
    public BidTerms? BuyNow { get; private set; }

    /// <summary>The discount factor just under the cutoff.</summary>
    public double BestHold => pieces.Count == 0 ? 0 : pieces[^1].EndFactor;

    /// <summary>
    /// The closing auction: a newcomer who beats the last winner among the waiting pays that buyer's valuation, or else the reserve.
    /// </summary>
    public static PriceCurve OfAuction(Scoring scoring, double[] waiting, int unitsLeft)
    {
        double score = waiting.Length < unitsLeft ? 0 : Math.BitIncrement(waiting[unitsLeft - 1]);
        return new PriceCurve { BuyNow = new BidTerms(score, scoring.Valuation(score), 1, IsNow: true) };
    }

    /// <param name="map">The newcomer's valuations.</param>
    /// <param name="state">The time and count, with the newcomer counted.</param>
    /// <param name="unitsLeft">The units not yet sold.</param>
    /// <param name="waiting">The scores of the waiting buyers, falling.</param>
    /// <param name="upTo">The highest score that will be asked about.</param>
    public void Trace(ValuationMap map, in Blend state, int unitsLeft, ReadOnlySpan<double> waiting, double upTo = double.PositiveInfinity)
    {
        pieces.Clear();
        BuyNow = null;
        if (unitsLeft == 0)
        {
            return;
        }

        double[] nodes = map.Nodes;
        double cutoff = state.Cutoff(unitsLeft);
        double factor = 0;
        double paid = 0;
        double valuation = map.Reserve;
        int ahead = Math.Min(waiting.Length, unitsLeft);
        int cutoffCell = Math.Min(Grid.Floor(nodes, cutoff), nodes.Length - 2);

        // Right under the cutoff q can climb faster than a cell shows, and a bid placed there would be served at once for less.
        double highestHold = Math.Max(cutoff / 2, cutoff - (nodes[cutoffCell + 1] - nodes[cutoffCell]));

        // Under the last buyer who could still be served, q is 0.
        double from = ahead == unitsLeft ? Math.Min(waiting[ahead - 1], highestHold) : 0;
        int cell = Math.Min(Grid.Floor(nodes, from), nodes.Length - 2);
        for (bool passed = false; from < highestHold;)
        {
            if (from > upTo)
            {
                return;
            }

            bool meets = ahead > 0 && waiting[ahead - 1] < Math.Min(nodes[cell + 1], highestHold);
            double to = meets ? waiting[ahead - 1] : Math.Min(nodes[cell + 1], highestHold);
            (double start, double end) = ahead == unitsLeft ? (0, 0) : Factors(state, unitsLeft - ahead, nodes, cell, from, to);
            start = Math.Max(start, factor);
            end = Math.Max(end, factor);
            var piece = new PricePiece(
                from, to, start, end, map.Within(cell, from), map.Within(cell, to), paid + ((start - factor) * valuation), passed, meets);

            // No score lies between two tied buyers.
            if (end >= Hopeless && !(passed && to == from))
            {
                pieces.Add(piece);
            }

            from = to;
            factor = end;
            paid = piece.PaidAt(1);
            valuation = piece.EndValuation;
            passed = meets;
            (ahead, cell) = meets ? (ahead - 1, cell) : (ahead, cell + 1);
        }

        valuation = cutoff == nodes[cutoffCell] ? map.AtNode(cutoffCell) : map.Within(cutoffCell, cutoff);
        BuyNow = new BidTerms(cutoff, paid + ((1 - factor) * valuation), 1, IsNow: true);
    }

    public BidTerms? ForScore(double score)
    {
        if (score >= BuyNow?.Score)
        {
            return BuyNow;
        }

        foreach (ref readonly PricePiece piece in CollectionsMarshal.AsSpan(pieces))
        {
            if (score < piece.To || (score == piece.To && piece.EndsAtBuyer))
            {
                return score < piece.Lowest
                    ? null
                    : Servable(piece.At(piece.To > piece.From ? (score - piece.From) / (piece.To - piece.From) : 0) with { Score = score });
            }
        }

        return pieces.Count == 0 ? null : Servable(pieces[^1].At(1));
    }

    /// <summary>The highest price that some score pays and the bid covers, with the lowest score that pays it.</summary>
    public BidTerms? ForBid(double bid)
    {
        double covered = bid * (1 + Rounding);
        BidTerms? best = BuyNow is { } now && now.Price <= covered ? now : null;
        for (int i = 0; i < pieces.Count && best is not { IsNow: true }; i++)
        {
            PricePiece piece = pieces[i];
            double first = piece.ShareAtFactor(Hopeless);
            if (piece.At(first).Price > covered)
            {
                break;
            }

            // A bid on the piece's first price is read exactly, or it would jump the queue of those tied with it.
            bool atFirst = Math.Min(bid, piece.At(1).Price) <= piece.At(first).Price * (1 + Rounding);
            BidTerms terms = piece.At(atFirst ? first : Roots.Find(share => piece.At(share).Price - bid, first, 1, Rounding));
            best = best is { } lower && terms.Price <= lower.Price * (1 + Rounding)
                && terms.DiscountFactor <= lower.DiscountFactor * (1 + Rounding)
                ? best
                : terms;
        }

        return best is { } found ? found with { Price = Math.Min(found.Price, bid) } : null;
    }

    /// <summary>The lowest held bid with at least this discount factor.</summary>
    public BidTerms? ForDiscountFactor(double factor)
    {
        foreach (ref readonly PricePiece piece in CollectionsMarshal.AsSpan(pieces))
        {
            if (piece.EndFactor >= factor)
            {
                return Servable(piece.At(piece.ShareAtFactor(factor)));
            }
        }

        return null;
    }

    private static BidTerms? Servable(BidTerms terms) => terms.DiscountFactor >= Hopeless ? terms : null;

    // q is a line through the cell's average, at the harmonic mean of its slopes to the two neighbours (van Leer's limiter), which keeps
    // jumps sharp.
    private static (double Start, double End) Factors(in Blend state, int units, double[] nodes, int cell, double from, double to)
    {
        double mean = state.DiscountFactor(units, cell);
        double middle = (nodes[cell] + nodes[cell + 1]) / 2;
        double below = cell == 0 ? mean / middle : 2 * (mean - state.DiscountFactor(units, cell - 1)) / (nodes[cell + 1] - nodes[cell - 1]);
        double above = cell == nodes.Length - 2
            ? (1 - mean) / (nodes[^1] - middle)
            : 2 * (state.DiscountFactor(units, cell + 1) - mean) / (nodes[cell + 2] - nodes[cell]);
        double slope = below > 0 && above > 0 ? 2 / ((1 / below) + (1 / above)) : 0;
        return (Math.Min(AlmostSure, mean + (slope * (from - middle))), Math.Min(AlmostSure, mean + (slope * (to - middle))));
    }

    /// <summary>A stretch of scores over which q and the valuation are both linear. Paid is ∫ z dq up to its start.</summary>
    private readonly record struct PricePiece(
        double From, double To, double StartFactor, double EndFactor, double StartValuation, double EndValuation,
        double Paid, bool StartsAtBuyer, bool EndsAtBuyer)
    {
        public double Lowest => StartsAtBuyer ? Math.BitIncrement(From) : From;

        public double PaidAt(double share) =>
            Paid + (share * (EndFactor - StartFactor) * (StartValuation + (share * (EndValuation - StartValuation) / 2)));

        public double ShareAtFactor(double factor) => factor <= StartFactor ? 0 : (factor - StartFactor) / (EndFactor - StartFactor);

        public BidTerms At(double share)
        {
            double factor = StartFactor + (share * (EndFactor - StartFactor));
            double score = From + (share * (To - From));
            return new BidTerms(
                Math.Max(Lowest, Math.Min(score, EndsAtBuyer ? To : Math.BitDecrement(To))), PaidAt(share) / factor, factor, IsNow: false);
        }
    }
}
