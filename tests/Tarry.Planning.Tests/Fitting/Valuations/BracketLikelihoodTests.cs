using Tarry.Planning.Fitting;
using Tarry.Planning.Fitting.Likelihoods;
using Tarry.Planning.Fitting.Valuations;

namespace Tarry.Planning.Tests.Fitting.Valuations;

public class BracketLikelihoodTests
{
    [Theory]
    [MemberData(nameof(OfferFitterTests.Families), MemberType = typeof(OfferFitterTests))]
    public void At_GivesTheSlopesOfItsOwnValues(string name)
    {
        const double Step = 1e-4;
        Family family = Family.Named(name);
        Bracket[] brackets = [new(new(4, 2), Terms.None, -1, -1), new(Terms.None, new(7, 5), -1, -1) { Weight = 3 }, new(new(3, 4), new(8, 1), -1, -1)];
        var likelihood = new BracketLikelihood(new ValuationModel(family, Division.None, 0.5, FitsTime: true), brackets, rounding: 0.1, default);
        double[] point = [Math.Log(11), .. family.Shapes.Select(shape => shape.Start(0.6) + 0.1), 0.7];
        LikelihoodSum sum = likelihood.At(point);
        for (int moved = 0; moved < point.Length; moved++)
        {
            LikelihoodSum Moved(double by) => likelihood.At([.. point.Select((value, place) => place == moved ? value + by : value)]);
            (LikelihoodSum up, LikelihoodSum down) = (Moved(Step), Moved(-Step));
            Assert.Equal((up.Value - down.Value) / (2 * Step), sum.Gradient[moved], 1e-5);
            Assert.All(Enumerable.Range(0, point.Length), other => Assert.Equal((down.Gradient[other] - up.Gradient[other]) / (2 * Step), sum.Information[moved, other], 1e-4));
        }
    }
}
