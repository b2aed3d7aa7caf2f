using Tarry.Logs.Offers;
using Tarry.Output;
using Tarry.Planning.Fitting;
using Tarry.Reports.Fits;

namespace Tarry.Reports.Tests.Fits;

public class FitReportTests
{
    [Fact]
    public void Render_KeepsZoneNamesAsText()
    {
        string page = FitReport.Render(Example(log => log.Replace("Harbour", "<img src=x>")));
        Assert.DoesNotContain("<img src=x>", page);
        Assert.Contains("&lt;img src=x&gt;", page);
    }

    [Fact]
    public void Figures_DrawObservedAcceptanceCloseToTheFittedCurve()
    {
        OfferFit fit = Example(log => log);
        Figure figure = FitFigures.Of(fit).First();
        (Series curve, Series points) = (figure.Series[0], figure.Series[1]);
        Assert.Equal(12, points.X.Count);

        // A bar is 1.96 standard errors, so this allows three.
        Assert.All(points.X.Zip(points.Y, points.Errors), point =>
            Assert.Equal(Numerics.Grid.Interpolate([.. curve.X], [.. curve.Y], point.First), point.Second, 1.53 * point.Third));
    }

    private static OfferFit Example(Func<string, string> change)
    {
        using var folder = new TemporaryFolder();
        using var log = new StringWriter();
        SyntheticOffers.Write(log);
        return OfferFitter.Fit(OfferLog.Read([folder.Write("offers.csv", change(log.ToString()))], new()), new() { Family = "lognormal" });
    }
}
