using Tarry.Logs.Offers;

namespace Tarry.Logs.Tests.Offers;

public sealed class OfferLayoutTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("choice,cost.car,cost.bus,time.car,time.bus\nbus,7,3,10,25\ncar,6,4,12,30\n")]
    [InlineData("mode,Car Price (USD),Bus Price (USD),car_wait_min,bus_wait_min\nBus,7,3,10,25\nCAR,6,4,12,30\n")]
    [InlineData("chosen,price_car_usd,price_bus_usd,eta_car_min,eta_bus_min\nbus,7,3,10,25\ncar,6,4,12,30\n")]
    [InlineData("CAR_CO\tCAR_TT\tBUS_CO\tBUS_TT\tCHOICE\n7\t10\t3\t25\t2\n6\t12\t4\t30\t1\n")]
    [InlineData("carFare,carWait,busFare,busWait,choice\n7,10,3,25,1\n6,12,4,30,0\n")]
    [InlineData("choice,price1,time1,price2,time2\nchoice2,7,10,3,25\nchoice1,6,12,4,30\n")]
    [InlineData("price_a,wait_a,chosen_a,price_b,wait_b,chosen_b\n7,10,no,3,25,yes\n6,12,yes,4,30,no\n")]
    public void Read_AColumnForEachOption_GivesAQuoteForEachRow(string text)
    {
        OfferLog log = Read(text);

        Assert.Equal(
            [(7, 10, false), (3, 25, true), (6, 12, true), (4, 30, false)],
            log.Offers.Select(offer => (offer.Price, offer.Wait, offer.Accepted)));
        Assert.Equal((2, 2, 2), (log.Rows, log.Used, log.Quotes));
    }

    [Fact]
    public void Read_AColumnForEachOption_TakesDeclinesGapsAndExtras()
    {
        OfferLog log = Read(
            "choice,price_solo,price_pool,av_pool,seats_solo\nnone,9,5,1,4\nsolo,8,,1,3\nsolo,7,6,0,2\n,9,5,1,4\npool,9,5,0,4\n",
            ("extra", "seats"));

        Assert.Equal([(9, false), (5, false), (8, true), (7, true)], log.Offers.Select(offer => (offer.Price, offer.Accepted)));
        Assert.Equal([4, 0, 3, 2], Enumerable.Range(0, 4).Select(offer => log.ExtrasOf(offer)[0]));
        Assert.Equal([(OfferDrop.NoAnswer, 1), (OfferDrop.UnreadableAnswer, 1)], log.Dropped.Select(entry => (entry.Reason, entry.Rows)));
    }

    [Fact]
    public void Read_TwoPricesThatAreNoOptions_AsksWhichIsMeant() => Assert.Contains(
        "--column price=", Assert.Throws<BadInputException>(() => Read("price_before,price_after,accepted\n5,4,1\n6,5,0\n")).Remedy);

    [Theory]
    [InlineData("price,offers,accepted\n10,200,150\n20,100,25\n")]
    [InlineData("Price;Impressions;Orders\n10;200;150\n20;100;25\n")]
    [InlineData("fare,n_offers,n_accepted\n10,200,150\n20,100,25\n")]
    [InlineData("bid,yes,no\n10,150,50\n20,25,75\n")]
    [InlineData("price,quotes,conversion_rate\n10,200,0.75\n20,100,0.25\n")]
    [InlineData("price,shown,Accepted %\n10,200,75\n20,100,25\n")]
    [InlineData("price,accepted,count\n10,yes,150\n10,no,50\n20,yes,25\n20,no,75\n")]
    public void Read_Counts_WeighEachAnswer(string text)
    {
        OfferLog log = Read(text);

        Assert.Equal(
            [(10, true, 150), (10, false, 50), (20, true, 25), (20, false, 75)],
            log.Offers.Select(offer => (offer.Price, offer.Accepted, offer.Count)));
        Assert.Equal((300, log.Rows), (log.Answers, log.Used));
    }

    [Fact]
    public void Read_CountsOfRareSales_AreNotTakenForAnswers() => Assert.Equal(
        [(true, 1), (false, 39), (false, 50)],
        Read("price,offers,accepted\n10,40,1\n20,50,0\n").Offers.Select(offer => (offer.Accepted, offer.Count)));

    [Fact]
    public void Read_MoreAcceptancesThanOffers_LeavesThatRowOut() =>
        Assert.Equal(OfferDrop.NoCount, Assert.Single(Read("price,offers,accepted\n10,20,15\n20,10,25\n").Dropped).Reason);

    [Theory]
    [InlineData("price,accepted,total,orders\n10,1,12,7\n20,0,24,3\n")]
    [InlineData("n,price,accepted\n7,10,1\n8,20,0\n")]
    [InlineData("customer,price,accepted,frequency\na,10,1,5\nb,20,0,9\n")]
    public void Read_NumbersBesidePlainAnswers_AreNoCounts(string text) => Assert.Equal(2, Read(text).Answers);

    [Theory]
    [InlineData(",PAY,ACCEPTED\n0,30,1\n1,20,0\n", true)]
    [InlineData("courier_id,Offered pay (EUR),status\n7,30,accepted\n7,20,declined\n", true)]
    [InlineData("price,pay,accepted\n30,25,1\n20,15,0\n", false)]
    public void Read_Pay_IsOfferedToProviders(string text, bool isPay)
    {
        OfferLog log = Read(text);

        Assert.Equal(isPay ? OfferSide.Provider : OfferSide.Customer, log.Side);
        Assert.Equal([(30, true), (20, false)], log.Offers.Select(offer => (offer.Price, offer.Accepted)));
    }

    [Fact]
    public void Read_TwoCurrencies_IsRefusedUntilOneIsPicked()
    {
        const string Text = "price,accepted,Currency Code\n10,1,usd\n800,0,INR\n12,0,USD\n";

        Assert.Contains("--where \"Currency Code=INR\"", Assert.Throws<BadInputException>(() => Read(Text)).Remedy);
        OfferLog log = Read(Text, ("where", "currency code=USD"));
        Assert.Equal(("USD", 2, 0), (log.Currency, log.Used, log.Warnings.Count));
        Assert.Equal(OfferDrop.NotChosen, Assert.Single(log.Dropped).Reason);
    }

    [Theory]
    [InlineData("EUR", 12.5)]
    [InlineData("JPY", 1250)]
    public void Read_MinorUnits_GoByTheCurrency(string currency, double price) =>
        Assert.Equal(price, Read($"price_minor,currency,accepted\n1250,{currency},1\n").Offers[0].Price);

    [Fact]
    public void Read_AFolder_TakesAllItsFiles()
    {
        folder.Write("monday.csv", "price,accepted\n5,1\n");
        folder.Write("tuesday.jsonl", """{"price": 7, "accepted": false}""");

        Assert.Equal([5, 7], OfferLog.Read([folder.Root], new()).Offers.Select(offer => offer.Price));
    }

    private OfferLog Read(string text, params (string Key, string Value)[] flags) =>
        OfferLog.Read([folder.Write("offers.csv", text)], flags.Aggregate(
            new OfferLogOptions(), (options, flag) => options.With(flag.Key, flag.Value)));
}
