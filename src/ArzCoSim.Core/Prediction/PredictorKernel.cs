using ArzCoSim.Model;
using ArzCoSim.Roads;
using MathNet.Numerics.Integration;

namespace ArzCoSim.Prediction;

/// <summary>Equation control-u on a grid: a feedback on the state one horizon ahead, under the commands in flight.</summary>
/// <remarks>
/// By Duhamel's principle a command of age τ acts like the state (w, v) = (-c3 u, -c6 u) predicted τ ahead, which
/// gives the paper's U_i from its Z_i and Y_i. The middle branch is the same at every node, so it is one convolution.
/// Only the nodes near an end of an open road have weights of their own.
/// </remarks>
internal sealed class PredictorKernel(Grid grid, double period)
{
    private const double MaxWeights = 5e7;
    private static readonly GaussLegendreRule Gauss = new(0, 1, 3);

    private readonly Row middle = new();
    private readonly List<Row> ends = [];
    private double[] unrolled = [];
    private int inletNodes,
        outletNodes;

    /// <summary>How many past commands are still in flight, the oldest perhaps for part of its period.</summary>
    public int Periods { get; private set; }

    /// <summary>Precomputes the weights for a horizon D (s), reusing their memory.</summary>
    public void Build<T>(T response, double horizon)
        where T : struct, IFreeResponse
    {
        LinearModel model = response.Model;
        model.RequireFit(horizon, grid.Length);
        Periods = (int)Math.Ceiling((horizon / period) - 1e-9);
        inletNodes = grid.IsRing ? 0 : (int)Math.Ceiling(model.Speed * horizon / grid.Spacing);
        outletNodes = grid.IsRing ? 0 : (int)Math.Ceiling(model.WaveSpeed * horizon / grid.Spacing);
        outletNodes = Math.Min(outletNodes, grid.Count - inletNodes);
        double reach = (model.Speed + model.WaveSpeed) * horizon / grid.Spacing;
        if (Periods * ((reach * (1 + inletNodes + outletNodes)) + grid.Count) > MaxWeights)
        {
            throw new InputException(
                $"a horizon of {horizon:0.#} s needs over {MaxWeights:0} stored values with cells of "
                    + $"{grid.Spacing:0.##} m and a period of {period} s. Use longer cells or a longer period."
            );
        }

        Fill(middle, response, new RoadEnds(double.NegativeInfinity, double.PositiveInfinity), 0, horizon);
        for (int i = 0; i < inletNodes + outletNodes; i++)
        {
            if (i == ends.Count)
            {
                ends.Add(new Row());
            }

            Fill(ends[i], response, new RoadEnds(0, grid.Length), EndNode(i) * grid.Spacing, horizon);
        }
    }

    public void Apply(ReadOnlySpan<double> w, ReadOnlySpan<double> v, CommandHistory history, Span<double> result)
    {
        history.Keep(Periods);
        result.Clear();
        Convolve(middle.OnW, w, result);
        Convolve(middle.OnV, v, result);
        for (int age = 0; age < Periods; age++)
        {
            Convolve(middle.OnCommands[age], history[age], result);
        }

        for (int i = 0; i < inletNodes + outletNodes; i++)
        {
            double sum = ends[i].OnW.Apply(w) + ends[i].OnV.Apply(v);
            for (int age = 0; age < Periods; age++)
            {
                sum += ends[i].OnCommands[age].Apply(history[age]);
            }

            result[EndNode(i)] = sum;
        }
    }

    private int EndNode(int row) => row < inletNodes ? row : grid.Count - 1 - (row - inletNodes);

    private void Convolve(Stencil stencil, ReadOnlySpan<double> field, Span<double> result)
    {
        if (grid.IsRing)
        {
            int needed = grid.Count + stencil.Weights.Length;
            if (unrolled.Length < needed)
            {
                unrolled = new double[needed + 16];
            }

            Convolution.Unroll(field, stencil.First, unrolled.AsSpan(0, needed));
            Convolution.Accumulate(unrolled, stencil.Weights, result);
        }
        else if (inletNodes + outletNodes < grid.Count)
        {
            Convolution.Accumulate(
                field[(inletNodes + stencil.First)..],
                stencil.Weights,
                result[inletNodes..^outletNodes]
            );
        }
    }

    private void Fill<T>(Row row, T response, RoadEnds road, double x, double horizon)
        where T : struct, IFreeResponse
    {
        LinearModel model = response.Model;
        Cover(row.OnW, horizon);
        Cover(row.OnV, horizon);
        response.AddTo(road, x, horizon, row.OnW, 1, row.OnV, 1);
        row.OnV.DropLeadingZeros();

        // The integrand changes branch at this age, so no quadrature rule may straddle it.
        double branchAge = Math.Min((x - road.Inlet) / model.Speed, (road.Outlet - x) / model.WaveSpeed);
        for (int age = 0; age < Periods; age++)
        {
            if (age == row.OnCommands.Count)
            {
                row.OnCommands.Add(new Stencil());
            }

            double youngest = age * period,
                oldest = Math.Min(youngest + period, horizon);
            Cover(row.OnCommands[age], oldest);
            AddAges(row.OnCommands[age], youngest, Math.Clamp(branchAge, youngest, oldest));
            AddAges(row.OnCommands[age], Math.Clamp(branchAge, youngest, oldest), oldest);
        }

        void Cover(Stencil stencil, double ahead) =>
            stencil.Reset(
                Math.Max(x - (model.Speed * ahead), road.Inlet),
                Math.Min(x + (model.WaveSpeed * ahead), road.Outlet),
                grid.Spacing
            );

        void AddAges(Stencil stencil, double from, double to)
        {
            int pieces = (int)Math.Ceiling((to - from) * Math.Max(model.Speed, model.WaveSpeed) / grid.Spacing);
            double width = (to - from) / pieces;
            for (int i = 0; i < pieces * Gauss.Order; i++)
            {
                (int piece, int point) = Math.DivRem(i, Gauss.Order);
                double weight = width * Gauss.GetWeight(point);
                response.AddTo(
                    road,
                    x,
                    from + (width * (piece + Gauss.GetAbscissa(point))),
                    stencil,
                    -model.C3 * weight,
                    stencil,
                    -model.Authority * weight
                );
            }
        }
    }

    private sealed class Row
    {
        public Stencil OnW { get; } = new();

        public Stencil OnV { get; } = new();

        public List<Stencil> OnCommands { get; } = [];
    }
}
