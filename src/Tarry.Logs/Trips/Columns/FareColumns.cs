using Tarry.Logs.Tables;
using Tarry.Logs.Trips.Names;
using Tarry.Output;

namespace Tarry.Logs.Trips.Columns;

/// <summary>
/// Chooses among a file's amounts by how they add up: the whole fare beats a part of it, and tips, tolls and taxes stay out.
/// </summary>
internal static class FareColumns
{
    private const int MostAddends = 10;
    private const int RowsExamined = 200;
    private const int CloseScores = 8;
    private const Sense Money = Sense.Fare | Sense.Price | Sense.Fee | Sense.Amount | Sense.Part | Sense.Extra | Sense.Total;

    public static void Settle(ColumnChoice choice)
    {
        if (choice.Header.City is null && !choice.IsNamed(TripField.Fare))
        {
            if (choice[TripField.Fare] is { } fare && choice.Contents(fare).HoldsNumbers)
            {
                PreferTheWhole(choice, fare);
            }
            else if (!choice.Has(TripField.Fare))
            {
                WarnOfUnreadAmount(choice);
            }
        }

        // Beside "fare_usd", a currency is that of some other amount.
        if (choice.Has(TripField.Fare) && UnitWords.CurrencyNamed(choice.UnitWord(TripField.Fare)) is null)
        {
            choice.TakeBest(TripField.Currency);
        }
    }

    private static void PreferTheWhole(ColumnChoice choice, int first)
    {
        choice.Drop(TripField.Fare);
        bool IsRival(ColumnCandidate amount) =>
            amount.Score >= NameRules.LastResort && choice.Contents(amount.Place).Numbers.Any(number => number > 0);
        ColumnCandidate best = choice.Header.Candidates.First(amount => amount.Field == TripField.Fare && amount.Place == first);
        ColumnCandidate[] amounts =
            [best, .. choice.Free(TripField.Fare).Where(amount => amount != best && IsRival(amount)).Take(MostAddends)];
        bool IsPart(ColumnCandidate amount) => NameRules.IsPartOfFare(choice.Name(amount.Place));
        bool IsExtra(int place) => choice.Name(place).Has(Sense.Extra);

        // The price of goods plus the delivery fee is a total too, but not that of the delivery.
        foreach (ColumnCandidate total in amounts
            .Where(amount => !IsPart(amount) && (amount == best || !choice.Header.IsValueOfGoods(amount.Place))))
        {
            int[] addends = Addends(choice, total.Place);
            if (addends.Length == 0 || (total != best && !addends.Contains(best.Place)))
            {
                continue;
            }

            // A total with extras gives way to a fare that is not named as a part.
            int[] extras = [.. addends.Where(IsExtra)];
            ColumnCandidate? plain = amounts.FirstOrDefault(amount => addends.Contains(amount.Place) && !IsPart(amount));
            bool plainIsWhole = plain is not null && (extras.Length > 0 || choice.Header.IsOfDeliveries);
            choice.Take(plainIsWhole ? plain! : total);
            choice.FareExtras = plainIsWhole ? [] : extras;
            if (choice.Header.IsValueOfGoods(choice[TripField.Fare].GetValueOrDefault()))
            {
                WarnOfDoubts(choice, plainIsWhole ? plain! : total, []);
            }

            return;
        }

        choice.Take(best);
        WarnOfDoubts(choice, best, amounts);
    }

    private static void WarnOfDoubts(ColumnChoice choice, ColumnCandidate best, ColumnCandidate[] amounts)
    {
        NameWords name = choice.Name(best.Place);
        string column = choice.Quoted(best.Place);
        ColumnCandidate? rival = amounts.FirstOrDefault(other => other != best && other.Score >= best.Score - CloseScores
            && !choice.Contents(other.Place).Numbers.AsSpan().SequenceEqual(choice.Contents(best.Place).Numbers));
        int extra = choice.Unread
            .FirstOrDefault(place => choice.Name(place).Has(Sense.Extra) && choice.Contents(place).Numbers.Any(amount => amount > 0), -1);
        string? doubt = null;
        if (rival is not null)
        {
            doubt = $"Column {column} is read as the fare, but {choice.Quoted(rival.Place)} may be it. "
                + choice.Try(TripField.Fare, rival.Place);
        }
        else if (choice.Header.IsValueOfGoods(best.Place))
        {
            doubt = $"Column {column} is read as the fare, but may be the value of the goods. "
                + "Name the delivery's fee with --column fare=NAME.";
        }
        else if (NameRules.IsPartOfFare(name))
        {
            doubt = $"Column {column} is read as the fare, but is named as only a part of it. Name the whole with --column fare=NAME.";
        }
        else if (name.Has(Sense.Total) && extra >= 0)
        {
            doubt = $"Column {column} is read as the fare, but may include {choice.Quoted(extra)}. "
                + "Name a fare without it with --column fare=NAME.";
        }

        if (doubt is not null)
        {
            choice.Set(TripField.Fare, best.Place, Certainty.Likely);
            choice.Warnings.Add(doubt);
        }
    }

    // The other amounts, at least two, whose sum is the total most often, and in nine rows of ten; a discount is taken off.
    private static int[] Addends(ColumnChoice choice, int total)
    {
        static bool IsDiscount(NameWords name) => name.HasWord("discount", "promo", "coupon", "voucher", "descuento", "rabatt", "remise");
        int[] places =
        [
            .. choice.Unread.Where(place => place != total && (choice.Name(place).Has(Money) || IsDiscount(choice.Name(place)))
                && choice.Contents(place).HoldsNumbers
                && choice.Contents(place).Numbers.Any(amount => Math.Abs(amount) > 0)).Take(MostAddends),
        ];
        double[] totals = choice.Contents(total).Numbers;
        int[] rows = [.. Enumerable.Range(0, totals.Length).Where(row => totals[row] > 0).Take(RowsExamined)];
        double[][] amounts = Array.ConvertAll(places, place => Array.ConvertAll(rows, row =>
        {
            double amount = double.IsNaN(choice.Contents(place).Numbers[row]) ? 0 : choice.Contents(place).Numbers[row];
            return IsDiscount(choice.Name(place)) ? -Math.Abs(amount) : amount;
        }));

        int bestSet = 0, mostRight = (int)Math.Ceiling(0.9 * rows.Length) - 1;
        for (int set = 1; set < 1 << places.Length && rows.Length > 0; set++)
        {
            int right = 0;
            for (int at = 0; at < rows.Length && int.PopCount(set) >= 2 && at - right < rows.Length - mostRight; at++)
            {
                double sum = 0;
                for (int addend = 0; addend < places.Length; addend++)
                {
                    sum += (set >> addend & 1) * amounts[addend][at];
                }

                // Each amount was rounded to a cent.
                right += Math.Abs(sum - totals[rows[at]]) <= 0.005 * (int.PopCount(set) + 1) ? 1 : 0;
            }

            (bestSet, mostRight) = right > mostRight ? (set, right) : (bestSet, mostRight);
        }

        return [.. places.Where((_, addend) => (bestSet >> addend & 1) == 1)];
    }

    private static void WarnOfUnreadAmount(ColumnChoice choice)
    {
        bool LooksLikeMoney(int place)
        {
            NameWords name = choice.Name(place);
            ColumnContents cells = choice.Contents(place);
            bool isNamedSo = name.Has(Sense.Fare | Sense.Price | Sense.Fee | Sense.Amount) && !name.Has(Sense.Extra | Sense.Provider)
                && !name.HasWord("item", "discount", "refund", "commission");
            return cells.HoldsNumbers && !cells.HoldsYesOrNo
                && (isNamedSo || (name.Words.Count == 0 && UnitWords.CurrencyIn(cells.First) is not null));
        }

        if (choice.Unread.FirstOrDefault(LooksLikeMoney, -1) is >= 0 and int place)
        {
            choice.Warnings.Add($"No fare is read, but column {choice.Quoted(place)} looks like one, "
                + $"as in {Format.Quoted(choice.Contents(place).First)}. "
                + choice.Try(TripField.Fare, place));
        }
    }
}
