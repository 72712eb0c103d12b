using ArzCoSim.Actuation;
using ArzCoSim.Control;

namespace ArzCoSim.Laws;

/// <summary>An on-board law that sets one vehicle's speed from what it sees ahead.</summary>
internal interface ISpeedLaw
{
    /// <summary>Over how many vehicles, its own and those ahead, an open road's speed is taken; 0 for the whole lane.</summary>
    int CarsAveraged => 0;

    /// <summary>Shows it the vehicle's speed (m/s) each control period, also before control starts.</summary>
    void Remember(double speed) { }

    /// <summary>The speed to drive, m/s. The distance is bumper to bumper, m, and the traffic's speed is a mean.</summary>
    double Command(double distance, double speed, double leaderSpeed, double trafficSpeed);
}

/// <summary>Runs an <see cref="ISpeedLaw"/> of its own in each car, and tells it the traffic's speed.</summary>
internal sealed class OnBoardSpeedLaw(RoadView road, Func<ControllerSettings, ISpeedLaw> create) : IRoadLaw
{
    private readonly Dictionary<LaneView, double> heldSpeeds = [];

    public static Law Declare(string name, Func<ControllerSettings, ISpeedLaw> create) =>
        new(name, CommandKind.Speed)
        {
            Site = LawSite.OnBoard,
            Sees = LawInput.Cars,
            Create = road => new OnBoardSpeedLaw(road, create),
        };

    public void Observe()
    {
        for (int i = 0; i < road.Cars.Views.Length; i++)
        {
            LawOf(i).Remember(road.Cars.Views[i].Speed);
        }
    }

    public void Compute()
    {
        for (int i = 0; i < road.Cars.Views.Length; i++)
        {
            (CarView car, ISpeedLaw law) = (road.Cars.Views[i], LawOf(i));
            LaneView lane = road.LaneOf(car);
            if (lane.IsActive)
            {
                double traffic =
                    law.CarsAveraged > 0 && !lane.IsRing
                        ? road.Cars.MeanSpeedAhead!(i, law.CarsAveraged)
                        : LaneSpeed(lane);
                road.Cars.Output[i] = law.Command(car.Spacing, car.Speed, car.LeaderSpeed, traffic);
            }
        }
    }

    private ISpeedLaw LawOf(int car) => (ISpeedLaw)(road.Cars.MemoryOf(car).State ??= create(road.Settings));

    // On a ring the law itself sets the mean speed, so tracking that mean would ratchet it down.
    private double LaneSpeed(LaneView lane)
    {
        heldSpeeds.TryAdd(lane, lane.MeanSpeed);
        return lane.IsRing ? heldSpeeds[lane] : lane.MeanSpeed;
    }
}
