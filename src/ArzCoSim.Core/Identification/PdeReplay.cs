using ArzCoSim.Model;
using ArzCoSim.Pde;

namespace ArzCoSim.Identification;

/// <summary>Runs the nonlinear PDE from a history's fields, fed the history's boundaries and gaps.</summary>
internal static class PdeReplay
{
    private const double Courant = 0.9;
    private const double ShortestStep = 0.005; // s; a state that needs less has broken down

    // The PDE has no meaning on an empty road or at a standing inlet, so the measured fields are kept just off both.
    private const double LowestDensity = 0.015,
        LowestSpeed = 0.2; // veh/m, m/s

    /// <summary>The PDE's speed at each frame from <paramref name="first"/> on. It ends early if the solution breaks down.</summary>
    public static IEnumerable<double[]> Speeds(FieldHistory history, IArzModel model, int first)
    {
        var plant = new ArzPlant(history.Grid, model);
        for (int i = 0; i < history.Grid.Count; i++)
        {
            plant.Field.Density[i] = Math.Max(history.Frames[first].Density[i], LowestDensity);
            plant.Field.Speed[i] = Math.Max(
                history.Frames[first].Speed[i],
                i == 0 && !history.Grid.IsRing ? LowestSpeed : 0
            );
        }

        for (int frame = first; frame < history.Frames.Count; frame++)
        {
            yield return [.. plant.Field.Speed];
            (double[] density, double[] speed, _) = history.Frames[frame];
            var boundary = new Boundary(
                Math.Max(density[0], LowestDensity) * Math.Max(speed[0], LowestSpeed),
                speed[^1]
            );
            double[] gaps = [.. history.Applied(frame).Select(change => history.Controller.TimeGap + change)];
            double left = history.Period;
            while (left > 1e-9)
            {
                double stable = Courant * plant.StableStep(gaps).Step,
                    step = Math.Min(left, stable);
                if (!(stable >= ShortestStep))
                {
                    yield break;
                }

                plant.Step((frame + 1) * history.Period - left, step, gaps, boundary);
                left -= step;
                if (
                    !plant.Field.Density.All(value => value > 0 && value < 1) || !plant.Field.Speed.All(double.IsFinite)
                )
                {
                    yield break;
                }
            }
        }
    }
}
