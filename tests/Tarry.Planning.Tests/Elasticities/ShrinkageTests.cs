using System.Text.Json.Nodes;
using MathNet.Numerics.LinearAlgebra;
using Tarry.Numerics;
using Tarry.Planning.Elasticities;
using Tarry.Planning.Fitting;

namespace Tarry.Planning.Tests.Elasticities;

public class ShrinkageTests
{
    private const double Noise = 0.3;

    [Fact]
    public void Pool_CellsThatDifferOnlyByNoise_MostlyGetOneElasticity()
    {
        double[] widest = [.. Enumerable.Range(1, 20).Select(seed =>
        {
            MeasuredDemand demand = Pool(Cells(seed, (_, _) => -1));
            return demand.Cells.Max(cell => Math.Abs(cell.Elasticity.Value - demand.Overall.Value));
        })];

        Assert.InRange(widest.Count(gap => gap < 1e-9), 14, 20);
        Assert.InRange(widest.Max(), 0, Noise);
    }

    [Fact]
    public void Pool_CellsThatDifferByZoneAndBand_HalvesTheErrorAndCoversTheTruth()
    {
        static double Truth(int zone, int band) => -1 + (0.3 * Math.Sin(zone)) + (0.2 * Math.Cos(2 * band));
        RawElasticity[] cells = [.. Cells(1, Truth).Where((_, place) => place % 7 != 0)];
        MeasuredDemand demand = Pool(cells);

        (double Truth, Interval Found)[] all =
        [
            .. from zone in Enumerable.Range(0, 12)
               from band in Enumerable.Range(0, 16)
               select (Truth(zone, band), demand.In($"Z{zone}", band >= 8, WeekBands.Usual.HoursOf(band))),
        ];

        Assert.InRange(Math.Sqrt(all.Average(cell => Math.Pow(cell.Found.Value - cell.Truth, 2))), 0, Noise / 2);
        Assert.InRange(all.Count(cell => cell.Found.Low < cell.Truth && cell.Truth < cell.Found.High), 0.88 * all.Length, all.Length);
    }

    [Fact]
    public void Posterior_AgreesWithTheWholeCovarianceMatrix()
    {
        const double VagueMean = 1e5;
        RawElasticity[] cells = [.. Cells(2, (zone, _) => -0.1 * zone).Where((_, place) => place % 5 != 0).Take(40)];
        double Prior(int row, int column) => VagueMean + (cells[row].Zone == cells[column].Zone ? 0.09 : 0)
            + (cells[row].Band == cells[column].Band ? 0.04 : 0) + (row == column ? 0.01 : 0);
        Matrix<double> prior = Matrix<double>.Build.Dense(40, 40, Prior);
        Vector<double> weights = (prior + (Noise * Noise * Matrix<double>.Build.DenseIdentity(40))).Solve(prior.Column(17));

        var model = new ZoneBandModel(new GroupedCells(cells), new ElasticitySpread(0.3, 0.2, 0.1));
        Interval found = model.Posterior(cells[17].Zone, cells[17].Band, cells[17]);

        Assert.Equal(cells.Select((cell, place) => weights[place] * cell.Estimate).Sum(), found.Value, 1e-5);
        Assert.Equal(Math.Sqrt(prior[17, 17] - weights.DotProduct(prior.Column(17))), found.StandardError, 1e-4);
    }

    [Fact]
    public void Json_GivesBackTheSameDemand()
    {
        MeasuredDemand demand = Pool(Cells(3, (zone, _) => -0.5 - (0.1 * zone))) with
        {
            Source = "a test",
            Horizon = TimeSpan.FromHours(2),
        };

        var read = MeasuredDemand.FromJson(JsonNode.Parse(demand.ToJson().ToJsonString())!.AsObject());

        Assert.Equal(demand.ToJson().ToJsonString(), read.ToJson().ToJsonString());
        Assert.Equal(demand.In("z3", weekend: true, [5, 6, 7]), read.In("Z3", weekend: true, [5, 6, 7]));
    }

    [Fact]
    public void Json_WithoutAnEstimate_NamesThePlace()
    {
        JsonObject json = JsonNode.Parse("""{"estimate": -1, "standardError": 0.1, "zones": [{"zone": "A", "standardError": 1}]}""")!.AsObject();
        Assert.Equal("zones[0].estimate", Assert.Throws<BadInputException>(() => MeasuredDemand.FromJson(json)).Place);
    }

    private static MeasuredDemand Pool(RawElasticity[] cells) =>
        Shrinkage.Pool(Interval.Around(cells.Average(cell => cell.Estimate), Noise / Math.Sqrt(cells.Length)), cells, WeekBands.Usual);

    private static RawElasticity[] Cells(long seed, Func<int, int, double> truth)
    {
        var random = new RandomSource(seed);
        return
        [
            .. from zone in Enumerable.Range(0, 12)
               from band in Enumerable.Range(0, 16)
               select new RawElasticity($"Z{zone}", band, truth(zone, band) + (Noise * random.Normal()), Noise * Noise, 1000),
        ];
    }
}
