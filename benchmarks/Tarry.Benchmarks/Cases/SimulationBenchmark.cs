using Tarry.Output;
using Tarry.Scenarios;
using Tarry.Simulation;
using Tarry.Workforce;

namespace Tarry.Benchmarks.Cases;

/// <summary>
/// Ten providers at 80% utilization, with about half of all customers ordering. A customer is anybody who asks for a quote;
/// Tarry is credited only with those after its warm-up, and SimPy with all.
/// </summary>
internal sealed class SimulationBenchmark : InProcessBenchmark
{
    public override string Name => "simulation";

    protected override string Sizes => "Simulation, 10 to 100 providers and ten times the customers";

    public override Func<object> Work(int scale)
    {
        SolvedScenario market = Market(scale);
        return () => Enumerable.Range(1, scale).Select(seed => market.Simulate(effort: new SimulationEffort { Seed = seed })).ToArray();
    }

    public override IEnumerable<Comparison> Compare()
    {
        SolvedWorkforce market = Market(1);
        WorkforceSolution terms = market.Solution;
        PolicyTally ours = market.Simulate().Policies[0];

        // Debian's own Python is the one that sees python3-simpy3.
        double[] inputs = [terms.Market.DemandRate, terms.ActiveProviders, 1 - (terms.RequestRate / terms.Market.DemandRate), terms.Profit / terms.RequestRate];
        string python = File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";
        double[] peer = [];
        double PeerRate()
        {
            peer = Child.Numbers(Child.Run(Child.Of(python, [Workspace.Script("queue_in_simpy.py"), .. inputs.Select(Format.Exact)])).Output);
            return peer[1] / peer[0];
        }

        double[] rates = Turns.Medians(3, rate => rate, PeerRate, () => ours.Customers / Alone(1, cores: 1).Seconds, () => ours.Customers / Alone(1, cores: 2).Seconds);
        (double one, double two) = (rates[1], rates[2]);
        bool agrees = Close(ours.MeanWait ?? default, new Estimate(peer[2], peer[3])) && Close(ours.Profit, new Estimate(peer[4], peer[5]));
        yield return Comparison.Rate("M/M/10 market, customers on one core", one, "SimPy", rates[0], 100, agrees);
        yield return Comparison.Rate("The same on two cores", two, "One core", one, 1.7, agrees);
    }

    private static bool Close(Estimate first, Estimate second) => Math.Abs(first.Mean - second.Mean) < 4 * double.Hypot(first.StandardError, second.StandardError);

    private static SolvedWorkforce Market(int scale) => (SolvedWorkforce)Scenario.Parse($$"""
        {
          "model": "workforce", "demandRate": {{16 * scale}}, "providers": {{10 * scale}}, "unitsPerJob": 1, "speed": 1, "waitingCost": 0.1,
          "valuation": {"kind": "uniform", "min": 0, "max": 1}, "reservationWage": {"kind": "uniform", "min": 0, "max": 0.1}, "price": 0.48, "wage": 0.3
        }
        """).Solved();
}
