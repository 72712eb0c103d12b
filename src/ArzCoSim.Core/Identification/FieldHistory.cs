using ArzCoSim.Control;
using ArzCoSim.Model;
using ArzCoSim.Roads;

namespace ArzCoSim.Identification;

/// <summary>One lane at one control step.</summary>
/// <param name="Density">veh/m.</param>
/// <param name="Speed">m/s.</param>
/// <param name="Command">u: the change from the set gap that was commanded at this step, s.</param>
internal sealed record Frame(double[] Density, double[] Speed, double[] Command);

/// <summary>One lane's fields and commands at every control step of a run, from time 0.</summary>
/// <param name="grid">The lane's nodes.</param>
/// <param name="controller">The run's controller.</param>
/// <param name="lag">The control steps from a command's issue to its use.</param>
internal sealed class FieldHistory(Grid grid, ControllerSettings controller, int lag)
{
    private readonly double[] noCommand = new double[grid.Count];

    public Grid Grid { get; } = grid;

    public ControllerSettings Controller { get; } = controller;

    public double Period => Controller.Period;

    public int Lag { get; } = lag;

    public List<Frame> Frames { get; } = [];

    /// <summary>The first frame under control.</summary>
    public int Start => Math.Min((int)Math.Ceiling((double)Controller.StartMs / Controller.PeriodMs), Frames.Count);

    public void Record(LaneController lane) =>
        Frames.Add(
            new Frame(
                [.. lane.View.Density],
                [.. lane.View.Speed],
                [
                    .. lane.Profile.Gap.Zip(lane.Profile.Engagement, (gap, engagement) =>
                        engagement * (gap - Controller.TimeGap)
                    ),
                ]
            )
        );

    /// <summary>The u that acts during the period after a frame.</summary>
    public double[] Applied(int frame) => frame >= Lag ? Frames[frame - Lag].Command : noCommand;

    public bool IsCongested(int frame, int node) =>
        Frames[frame].Density[node] > Math.Max(Controller.CriticalDensity, 0.005);

    /// <summary>w and ṽ of a frame. Free flow is outside the model and counts as no error, as it does for the law.</summary>
    public (double[] W, double[] V) Errors(int frame, LinearModel model)
    {
        (double[] density, double[] speed, _) = Frames[frame];
        double[] w = new double[Grid.Count],
            v = new double[Grid.Count];
        for (int i = 0; i < w.Length; i++)
        {
            (w[i], v[i]) = IsCongested(frame, i) ? (model.W(density[i], speed[i]), speed[i] - model.Speed) : (0, 0);
        }

        return (w, v);
    }

    /// <summary>Every node of every frame under control.</summary>
    public IEnumerable<(int Frame, int Node)> Controlled() =>
        from frame in Enumerable.Range(Start, Frames.Count - Start)
        from node in Enumerable.Range(0, Grid.Count)
        select (frame, node);
}
