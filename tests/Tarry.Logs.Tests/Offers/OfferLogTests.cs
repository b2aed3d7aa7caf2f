using System.Globalization;
using System.Text;
using ParquetSharp;
using Tarry.Logs.Offers;
using Tarry.Numerics;
using Encoding = System.Text.Encoding;

namespace Tarry.Logs.Tests.Offers;

public sealed class OfferLogTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("price,accepted,wait\n12.5,yes,4\n1234,no,1.5\n")]
    [InlineData("Offers in March\r\n\r\nOffered Price;Accepted?;Wait time\r\n12,50 €;TRUE;4\r\n\r\n1.234,00 €;FALSE;1,5\r\nTotal;;\r\n")]
    [InlineData("ETA\tFare (USD)\tBooked\r4\t$12.50\t1\r1.5\t\"$1,234.00\"\t0\r")]
    [InlineData("price_cents,status,wait\n1250,Booked,0:04:00\nprice_cents,status,wait\n123400,expired,1m 30s\n")]
    public void Read_AsPeopleSaveIt_GivesTheSameOffers(string text) =>
        Assert.Equal([(12.5, 4, true), (1234, 1.5, false)], Read(text).Offers.Select(offer => (offer.Price, offer.Wait, offer.Accepted)));

    [Theory]
    [InlineData("wait_seconds", "90", null, 90, 1, false)]
    [InlineData("Wait (h)", "0.5", "minutes", 0.5, 3600, false)]
    [InlineData("wait", "90", "minutes", 90, 60, false)]
    [InlineData("wait", "90 s", null, 90, 1, false)]
    [InlineData("wait", "0:01:30", null, 1.5, 60, false)]
    [InlineData("wait", "6", null, 6, 60, true)]
    [InlineData("wait", "300", null, 300, 1, true)]
    [InlineData("wait", "0.1", null, 0.1, 3600, true)]
    public void Read_KeepsWaitsInTheirOwnUnit(string column, string cell, string? flag, double wait, double seconds, bool isGuessed)
    {
        OfferLog log = Read($"price,accepted,{column}\n5,yes,{cell}\n", flag is null ? [] : [("waitUnit", flag)]);
        Assert.Equal(wait, log.Offers[0].Wait, 1e-12);
        Assert.Equal(new WaitUnit(seconds, isGuessed), log.WaitUnit);
    }

    [Fact]
    public void Read_CountsEveryRowLeftOutUnderItsReason()
    {
        string good = string.Concat(Enumerable.Repeat("10,yes,3\n12,no,4\n", 15));
        OfferLog log = Read($"price,accepted,wait\n{good}9,NA,2\n9,maybe,2\n,yes,2\nten,no,2\n-9,yes,2\n9,yes,\n99999,yes,2\n9,no,-1\n0,no,0\n9,no,2,7\n9,n");
        OfferDrop[] reasons =
        [
            OfferDrop.CutOff, OfferDrop.ExtraCells, OfferDrop.NoAnswer, OfferDrop.UnreadableAnswer, OfferDrop.NoPrice, OfferDrop.UnreadableNumber,
            OfferDrop.NegativePrice, OfferDrop.NoWait, OfferDrop.ImpossiblePrice, OfferDrop.ImpossibleWait, OfferDrop.DeclinedFree,
        ];
        Assert.Equal(reasons.Select(reason => (reason, 1L)), Dropped(log));
        Assert.Equal((41, 30, 30), (log.Rows, log.Used, log.Offers.Count));
        Assert.Contains(log.Warnings, warning => warning.Contains("line 36: A negative price"));
    }

    [Fact]
    public void Read_CountsTheLinesThatAreNotRows() =>
        Assert.Equal(new Logs.Tables.SkippedLines(1, 1, 1, 1, 0), Read("March\nprice,accepted\n5,yes\n\nprice,accepted\n6,no\nTotal,1\n").Skipped);

    [Fact]
    public void Read_UsesAQuoteWholeOrNotAtAll()
    {
        OfferLog log = Read("""
            quote,option,price,accepted,available
            a,car,5,1,1
            b,car,6,0,1
            a,bus,3,0,1
            a,bus,3,0,1
            b,bus,,0,0
            b,none,,1,1
            c,car,,0,1
            c,bus,4,1,1
            d,car,7,1,1
            d,bus,2,1,1
            ,car,8,1,1

            """);
        Assert.Equal([(OfferDrop.NotAvailable, 1), (OfferDrop.NoPrice, 1), (OfferDrop.Duplicate, 1), (OfferDrop.IncompleteQuote, 1), (OfferDrop.SeveralChosen, 2)], Dropped(log));
        Assert.Equal([[5.0, 3], [6], [8]], Enumerable.Range(0, log.Quotes).Select(quote => log.OptionsOf(quote).ToArray().Select(offer => offer.Price).ToArray()));
    }

    [Fact]
    public void Read_WhereQuotesAreNumberedPerCustomerAndFile_KeepsThemApart()
    {
        const string Text = "customer,quote,price,accepted\nann,1,5,1\nann,1.0,6,0\nbo,1,7,0\nbo,1,4,1\n";
        OfferLog log = OfferLog.Read([folder.Write("monday.csv", Text), folder.Write("tuesday.csv", Text)], new());
        Assert.Equal([0, 1, 0, 1], Enumerable.Range(0, log.Quotes).Select(quote => log.OptionsOf(quote)[0].Customer));
    }

    [Fact]
    public void Read_WhereOnlyAcceptedOffersHaveWaits_KeepsTheRowsAndNotTheWaits()
    {
        OfferLog log = Read("price,accepted,wait\n5,yes,3\n6,no,\n7,yes,4\n8,no,never\n9,no,\n");
        Assert.Equal((5, null), (log.Used, log.WaitUnit));
        Assert.Contains("would bias the fit", Assert.Single(log.Warnings));
    }

    [Fact]
    public void Read_WhereDeclinedOffersLackPrices_WarnsOfTheBias() => Assert.Contains(
        Read("price,accepted\n" + string.Concat(Enumerable.Repeat("5,yes\n,no\n6,yes\n7,no\n", 20))).Warnings,
        warning => warning.Contains("50.0% of declined offers and 0.0% of accepted ones"));

    [Fact]
    public void Read_TakesAnOptionWithNeitherPriceNorWaitAsNotOnOffer()
    {
        OfferLog log = Read("quote,price,wait,accepted\n1,5,2,1\n1,4,6,0\n1,NA,NA,0\n");
        Assert.Equal([(OfferDrop.NotAvailable, 1)], Dropped(log));
        Assert.Equal(2, log.OptionsOf(0).Length);
    }

    [Fact]
    public void Read_WhereACustomerSlips_LeavesHerOut()
    {
        OfferLog log = Read("customer,price,wait,accepted\n1,10,0,yes\n1,8,10,no\n2,5,10,yes\n2,12,0,no\n3,20,5,yes\n3,10,5,no\n4,9,1,no\n");
        Assert.Equal([(OfferDrop.Contradictory, 2)], Dropped(log));
        Assert.Equal((Repeats.Bound, (0.2, 0.7)), (log.Repeats, log.FittingValuesOfTime));
    }

    [Fact]
    public void Read_WhereManyCustomersContradictThemselves_TakesOffersAsSeparatePurchases()
    {
        string text = "customer,price,accepted\n" + string.Concat(Enumerable.Range(0, 9).Select(id => $"{id},10,{id % 3 > 0}\n{id},20,{id % 3 == 0}\n"));
        Assert.Equal((Repeats.Separate, 18), (Read(text).Repeats, Read(text).Used));
        Assert.Equal(12, Read(text, ("repeats", "bound")).Used);
    }

    [Fact]
    public void Read_TakesHoursInTheTimeZoneGiven_AndNeedsNoOrderOfDayAndMonth()
    {
        Assert.Equal([20, 7, -1], Read("price,accepted,time\n5,1,01/02/2024 8:15 PM\n5,0,07:30\n6,1,\n").Offers.Select(offer => (int)offer.Hour));
        Assert.Equal(9, Read("price,accepted,time\n5,1,2024-07-01T07:00:00Z\n", ("timeZone", "Europe/Berlin")).Offers[0].Hour);
    }

    [Theory]
    [InlineData("fare,distance\n5,2\n", "--column accepted=NAME")]
    [InlineData("price,accepted\n", "no rows")]
    [InlineData("price,accepted\nlow,yes\nhigh,no\n", "line 2, column \"price\": \"low\" is not a number")]
    [InlineData("price,accepted\n5,yes\n6,lapsed\n7,lapsed\n8,yes\n", "--answer WORD=yes")]
    [InlineData("price,accepted\n5,40\n6,31\n7,12\n", "--column count=NAME")]
    [InlineData("price,accepted,zone\n5,yes,a\n6,,a\n7,,b\n", "--answer =no")]
    [InlineData("price,accepted\n$5,yes\n€6,no\n", "another currency")]
    [InlineData("price,accepted,wait\n5,yes,300\n6,no,0:04:00\n", "--wait-unit")]
    [InlineData("price;accepted\n1.250;yes\n1.500;no\n", "--decimal")]
    [InlineData("quote,price,accepted\n1,5,yes\n1,6,yes\n2,6,no\n", "--column quote=")]
    public void Read_WhereItWouldHaveToGuess_NamesTheRemedy(string text, string message) => Assert.Contains(message, Assert.Throws<BadInputException>(() => Read(text)).Message);

    [Fact]
    public void Read_WithAnswersAndColumnsNamed_FollowsThem()
    {
        OfferLog log = Read(
            "p,r,price,wifi\n5,won,0,yes\n6,,0,no\n7,test,0,no\n",
            ("column", "price=p"), ("column", "accepted=#2"), ("answer", "WON=yes"), ("answer", "=no"), ("answer", "test=skip"), ("extra", "wifi"));
        Assert.Equal([(5, true, 1), (6, false, 0)], log.Offers.Select((offer, place) => (offer.Price, offer.Accepted, log.ExtrasOf(place)[0])));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(long.MaxValue - 1)]
    public void Read_Parquet_TellsQuotesApartByTheirNumbers(long first)
    {
        using (var writer = new ParquetFileWriter(folder.PathOf("offers.parquet"), [new Column<long>("quote"), new Column<double>("price"), new Column<bool>("accepted")]))
        {
            using RowGroupWriter rows = writer.AppendRowGroup();
            rows.NextColumn().LogicalWriter<long>().WriteBatch([first, first, first + 1]);
            rows.NextColumn().LogicalWriter<double>().WriteBatch([5, 6, 7]);
            rows.NextColumn().LogicalWriter<bool>().WriteBatch([false, true, true]);
            writer.Close();
        }

        OfferLog log = OfferLog.Read([folder.PathOf("offers.parquet")], new());
        Assert.Equal((2, 3), (log.Quotes, log.Used));
        Assert.Equal([false, true, true], log.Offers.Select(offer => offer.Accepted));
    }

    [Fact]
    public void Read_ParquetWhoseLargeIdsComeLate_KeepsThemApart()
    {
        long[] ids = [.. Enumerable.Range(0, 20_000).Select(id => (long)id), (1L << 60) + 1, (1L << 60) + 2];
        string path = folder.Write("offers.parquet", Support.Files.Parquet(
            Compression.Snappy,
            Support.Files.Of("quote", ids),
            Support.Files.Of("price", [.. ids.Select(id => 5.0 + (id % 7))]),
            Support.Files.Of("accepted", [.. ids.Select(id => id % 2 == 0)])));
        Assert.Equal(ids.Length, OfferLog.Read([path], new()).Quotes);
    }

    [Fact]
    public void Read_InARandomDialect_GivesBackTheOffers_AndMangledGivesAnAccountOrAClearError()
    {
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new RandomSource(seed);
            T Any<T>(params T[] choices) => choices[random.Below(choices.Length)];
            (char mark, string end, string[] answers) = (Any(',', ';', '\t'), Any("\n", "\r\n", "\r"), Any("no yes", "0 1", "FALSE TRUE", "N Y").Split(' '));
            (string money, bool hasComma) = (Any("{0}", "${0}", "{0} €"), mark != ',' && Any(true, false));
            Encoding encoding = Any(new UTF8Encoding(false), new UTF8Encoding(true), Encoding.Unicode);
            (double Price, bool Accepted, string Zone)[] offers = [.. Enumerable.Range(0, 30).Select(_ => ((100 + random.Below(5000)) / 100.0, Any(true, false), Any("Zürich", "Bern")))];
            string Price(double price) => string.Format(CultureInfo.InvariantCulture, money, price.ToString("F2", CultureInfo.InvariantCulture).Replace('.', hasComma ? ',' : '.'));
            string text = Any("", "Price test" + end) + string.Join(mark, "Quote ID", "PRICE", "is_accepted", "Zone") + end
                + string.Concat(offers.Select((offer, row) => string.Join(mark, row, Price(offer.Price), answers[offer.Accepted ? 1 : 0], offer.Zone) + end + Any("", "", end)));
            byte[] bytes = [.. encoding.GetPreamble(), .. encoding.GetBytes(text)];
            OfferLog log = OfferLog.Read([folder.Write("dialect.csv", bytes)], new());
            Assert.Equal(offers, log.Offers.Select(offer => (offer.Price, offer.Accepted, log.ZoneNames[offer.Zone])));

            for (int damage = 0; damage < 8; damage++)
            {
                bytes[random.Below(bytes.Length)] = (byte)random.Below(256);
            }

            Exception fault = Record.Exception(() => log = OfferLog.Read([folder.Write("mangled.csv", bytes[..(1 + random.Below(bytes.Length))])], new()));
            Assert.True(fault is null or BadInputException, $"Seed {seed}: {fault}");
            Assert.Equal(log.Offers.Count, log.Used);
        }
    }

    private static IEnumerable<(OfferDrop, long)> Dropped(OfferLog log) => log.Dropped.Select(entry => (entry.Reason, entry.Rows));

    private OfferLog Read(string text, params (string Key, string Value)[] flags) =>
        OfferLog.Read([folder.Write("offers.csv", text)], flags.Aggregate(new OfferLogOptions(), (options, flag) => options.With(flag.Key, flag.Value)));
}
