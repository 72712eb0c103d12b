using System.Text;
using ArzCoSim.Roads;
using ArzCoSim.Sumo.Network;
using ArzCoSim.Sumo.Traci;
using static ArzCoSim.Sumo.Traci.TraciCommand;

namespace ArzCoSim.Sumo.Plant;

/// <summary>Tells each connected vehicle how far it is to the next stop line in its lane, or to its exit.</summary>
/// <remarks>Under a set acceleration SUMO drives up to those at full speed, and then stops the vehicle within one step.</remarks>
internal sealed class StopLineWatch(Stretch stretch, VehicleDirectory directory)
{
    private readonly double[][] linesOfLane =
    [
        .. stretch
            .Road.Lanes.Index()
            .Select(lane =>
                stretch.StopLines.Where(line => line.RoadLane == lane.Index).Select(line => line.Position).ToArray()
            ),
    ];
    private readonly List<KnownVehicle> asked = [];

    public void Measure(TraciConnection connection, Span<VehicleState> vehicles)
    {
        if (stretch.Forks.Count > 0)
        {
            FindExits(connection, vehicles);
        }

        foreach (ref VehicleState car in vehicles)
        {
            if (car.IsConnected)
            {
                double toLine = DistanceToNext(linesOfLane[car.Lane], car.Position),
                    toExit = DistanceToNext(directory.Find(car.Id)!.Exits, car.Position);
                car = car with { ClearRoad = Math.Min(toLine, toExit) };
            }
        }
    }

    private void FindExits(TraciConnection connection, ReadOnlySpan<VehicleState> vehicles)
    {
        asked.Clear();
        foreach (ref readonly VehicleState car in vehicles)
        {
            if (car.IsConnected && directory.Find(car.Id) is { Exits: null } vehicle)
            {
                connection.Request.Get(GetVehicle, TraciVariable.RouteEdges, vehicle.Utf8);
                asked.Add(vehicle);
            }
        }

        TraciReader reply = asked.Count > 0 ? connection.Exchange() : default;
        foreach (KnownVehicle vehicle in asked)
        {
            string[] route = new string[reply.GetList(GetVehicle, TraciVariable.RouteEdges)];
            for (int i = 0; i < route.Length; i++)
            {
                route[i] = Encoding.UTF8.GetString(reply.Utf8());
            }

            vehicle.Exits =
            [
                .. from fork in stretch.Forks
                where route.Zip(route.Skip(1)).Any(step => step.First == fork.Edge && step.Second != fork.Onward)
                select fork.Position,
            ];
        }
    }

    private double DistanceToNext(ReadOnlySpan<double> places, double position)
    {
        double nearest = double.PositiveInfinity;
        foreach (double place in places)
        {
            double ahead = place - position + (place < position && stretch.Road.IsRing ? stretch.Road.Length : 0);
            nearest = ahead >= 0 ? Math.Min(nearest, ahead) : nearest;
        }

        return nearest;
    }
}
