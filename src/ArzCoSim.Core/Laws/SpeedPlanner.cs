using ArzCoSim.Actuation;
using ArzCoSim.Control;
using ArzCoSim.Estimation;
using ArzCoSim.Roads;

namespace ArzCoSim.Laws;

/// <summary>A speed planner after CIRCLES (arXiv 2402.16993): drive at the mean speed of the traffic ahead.</summary>
/// <remarks>The plan is made at the roadside and goes through the link. On board, a long headway raises it.</remarks>
internal sealed class SpeedPlanner(RoadView road) : IRoadLaw
{
    /// <summary>How far ahead the mean is centred, which is also its Gaussian's standard deviation, m.</summary>
    public static readonly LawKey LookAhead = new("look_ahead", 500, "m", 20, 5000);

    public static readonly Law Law = new("speed-planner", CommandKind.Speed)
    {
        Keys = [LookAhead],
        Create = road => new SpeedPlanner(road),
        AdaptSpeed = CloseLongHeadway,
    };

    // Cars held to the mean speed, and at times slower, would lower that mean step by step.
    private const double Headroom = 0.5; // m/s
    private const double Headway = 2; // s; a longer one is closed
    private const double ClosingGain = 0.6; // m/s for each second more
    private const double Crawl = 2; // m/s; the headway is taken at this speed at least

    private readonly LanePlan[] plans = [.. road.Lanes.Select(lane => new LanePlan(lane, road.Settings[LookAhead]))];

    public void Compute()
    {
        foreach (LanePlan plan in plans)
        {
            plan.Compute();
        }
    }

    private static double CloseLongHeadway(double sent, double speed, Radar radar) =>
        sent + (ClosingGain * Math.Max((radar.Spacing / Math.Max(speed, Crawl)) - Headway, 0));

    private sealed class LanePlan
    {
        private readonly LaneView lane;
        private readonly double lookAhead;
        private readonly WideKernel kernel;
        private readonly double[] flow,
            cars,
            speeds;

        public LanePlan(LaneView lane, double lookAhead)
        {
            (this.lane, this.lookAhead) = (lane, lookAhead);
            kernel = new WideKernel(lane.Field.Grid, lookAhead);
            flow = new double[lane.Output.Length];
            (cars, speeds) = (new double[kernel.Cells.Count], new double[kernel.Cells.Count]);
        }

        public void Compute()
        {
            if (!lane.IsActive)
            {
                return;
            }

            for (int i = 0; i < flow.Length; i++)
            {
                flow[i] = lane.Density[i] * lane.Speed[i];
            }

            kernel.Sum(lane.Density, cars);
            kernel.Sum(flow, speeds);
            for (int i = 0; i < flow.Length; i++)
            {
                double ahead = lane.Field.Grid.PositionOf(i) + lookAhead;
                double weight = kernel.Cells.Interpolate(cars, ahead);
                lane.Output[i] =
                    weight > LaneField.EmptyBelow
                        ? (kernel.Cells.Interpolate(speeds, ahead) / weight) + Headroom
                        : SpeedActuator.Fastest;
            }
        }
    }
}
