using System.Text;
using ArzCoSim.Actuation;
using ArzCoSim.Control;
using ArzCoSim.Roads;
using ArzCoSim.Sumo.Network;
using ArzCoSim.Sumo.Scenarios;
using ArzCoSim.Sumo.Traci;
using static ArzCoSim.Sumo.Traci.TraciCommand;

namespace ArzCoSim.Sumo.Plant;

/// <summary>Reads the stretch's vehicles in two batches: who is on each lane, then where each is and how fast.</summary>
/// <remarks>
/// Plain gets cost SUMO less than subscriptions, follow the stretch's size, and reach no other client.
/// Most of the second batch goes with the first, so SUMO answers it while we ask for the rest.
/// </remarks>
internal sealed class StretchReader(
    Stretch stretch,
    Equipment equipment,
    VehicleDirectory directory,
    ControllerSettings controller,
    HardBrakingCounter brakings
)
{
    private readonly (PlacedLane Lane, byte[] Id)[] lanes =
    [
        .. stretch
            .Lanes.Concat(stretch.TwoWay?.OppositeLanes ?? [])
            .Select(lane => (lane, Encoding.UTF8.GetBytes(lane.Id))),
    ];
    private readonly DirectionCheck? directions = stretch.TwoWay is { } road ? new DirectionCheck(road) : null;
    private readonly List<(KnownVehicle Vehicle, PlacedLane Lane)> listed = [];
    private readonly VehicleReadings readings = new(
        stretch.Road.IsRing || stretch.Road.HoldsPlatoon,
        controller.Law.MayGive(CommandKind.Acceleration),
        controller.Period
    );
    private VehicleState[] states = [];

    /// <summary>The summed fuel rates (mg/s) and speeds (m/s) on the stretch, at the last read that asked for fuel.</summary>
    public (double Fuel, double Speed) Sums { get; private set; }

    public void AskWho(TraciWriter request)
    {
        foreach ((_, byte[] lane) in lanes)
        {
            request.Get(GetLane, TraciVariable.LaneVehicles, lane);
        }
    }

    public void ReadWho(ref TraciReader reply)
    {
        listed.Clear();
        foreach ((PlacedLane lane, _) in lanes)
        {
            for (int left = reply.GetList(GetLane, TraciVariable.LaneVehicles); left > 0; left--)
            {
                listed.Add((directory.FindOrAdd(reply.Utf8()), lane));
            }
        }
    }

    /// <summary>Asks for the last control step's vehicles again. This must be the last question that goes with a step.</summary>
    public void AskEarly(TraciWriter request, bool withFuel)
    {
        readings.WithFuel = withFuel;
        readings.AskEarly(request, listed);
    }

    /// <summary>Takes the early answers, so that others can ask before <see cref="ReadStates"/>.</summary>
    public void ClearTheLine(TraciConnection connection) => readings.TryReceiveEarly(connection);

    public Memory<VehicleState> ReadStates(TraciConnection connection, bool withFuel)
    {
        (Sums, readings.WithFuel) = (default, withFuel);
        DropOncoming(connection);
        TraciReader reply = AskForTheRest(connection);
        if (states.Length < listed.Count)
        {
            states = new VehicleState[2 * listed.Count];
        }

        int count = 0;
        UnlistedLeader? lead = null;
        foreach ((KnownVehicle vehicle, PlacedLane lane) in listed)
        {
            bool isNew = !vehicle.IsDescribed;
            if (!VehicleReadings.IsEarly(vehicle))
            {
                readings.Read(ref reply, vehicle);
            }

            (double lanePosition, double speed, double fuel, double speedLimit) = vehicle.Reading;
            if (isNew)
            {
                Describe(vehicle, ref reply);
            }

            if (vehicle.Id == stretch.LeadVehicle)
            {
                double rear = lane.Start + (lane.Scale * lanePosition) - vehicle.Length;
                lead = new UnlistedLeader(rear, speed, isNew ? 0 : (vehicle.Speed - speed) / controller.Period);
            }
            else if (stretch.Place(lane, lanePosition) is { } position)
            {
                brakings.Note(vehicle, speed, stretch.Road.Contains(position));
                states[count++] = new VehicleState(
                    vehicle.Id,
                    lane.RoadLane,
                    position,
                    speed,
                    vehicle.Length,
                    vehicle.IsConnected,
                    vehicle.OwnGap
                )
                {
                    FuelClass = vehicle.FuelClass,
                    Limits = vehicle.Limits,
                    SpeedLimit = speedLimit,
                    GapCap = double.IsFinite(vehicle.GapCap) ? vehicle.GapCap : null,
                    IsOvertaking = lane.IsOpposite,
                    TypeChanges = vehicle.TypeChanges,
                };
                Sums = stretch.Road.Contains(position) ? (Sums.Fuel + fuel, Sums.Speed + speed) : Sums;
            }

            vehicle.Speed = speed;
        }

        if (lead is { } leader && count > 0)
        {
            // A platoon has one lane, which SUMO lists from back to front. Until here the spacing was the rear's position.
            ref VehicleState first = ref states[count - 1];
            first = first with { UnlistedLeader = leader with { Spacing = leader.Spacing - first.Position } };
        }

        return states.AsMemory(0, count);
    }

    private TraciReader AskForTheRest(TraciConnection connection)
    {
        Ask(connection.Request);
        bool hasAsked = !connection.Request.Bytes.IsEmpty;
        connection.Send();
        bool earlyAnswersHold = readings.TryReceiveEarly(connection);
        TraciReader reply = hasAsked ? connection.Receive() : default;
        return earlyAnswersHold ? reply : AskForTheRest(connection);
    }

    private void DropOncoming(TraciConnection connection)
    {
        if (directions is null)
        {
            return;
        }

        var due = listed.FindAll(each => DirectionCheck.IsDue(each.Vehicle, each.Lane));
        if (due.Count > 0)
        {
            ClearTheLine(connection);
            due.ForEach(each => DirectionCheck.Ask(connection.Request, each.Vehicle));
            TraciReader reply = connection.Exchange();
            foreach ((KnownVehicle vehicle, PlacedLane lane) in due)
            {
                directions.Read(ref reply, vehicle, lane);
            }
        }

        listed.RemoveAll(each => !each.Vehicle.Direction.IsAlong);
    }

    private void Ask(TraciWriter request)
    {
        foreach ((KnownVehicle vehicle, _) in listed)
        {
            if (!VehicleReadings.IsEarly(vehicle))
            {
                readings.Ask(request, vehicle);
            }

            if (!vehicle.IsDescribed)
            {
                request.Get(GetVehicle, TraciVariable.Type, vehicle.Utf8);
                request.Get(GetVehicle, TraciVariable.Length, vehicle.Utf8);
                request.Get(GetVehicle, TraciVariable.VehicleClass, vehicle.Utf8);
                request.Get(GetVehicle, TraciVariable.Tau, vehicle.Utf8);
                request.Get(GetVehicle, TraciVariable.MaxAcceleration, vehicle.Utf8);
                request.Get(GetVehicle, TraciVariable.Deceleration, vehicle.Utf8);
                request.Get(GetVehicle, TraciVariable.MinGap, vehicle.Utf8);
                request.Get(GetVehicle, TraciVariable.SpeedFactor, vehicle.Utf8);
            }
        }
    }

    private void Describe(KnownVehicle vehicle, ref TraciReader reply)
    {
        string type = reply.GetString(GetVehicle, TraciVariable.Type);
        vehicle.Type = Demand.BaseType(type, vehicle.Id);
        vehicle.HasTypeCopy = type != vehicle.Type;
        vehicle.NeedsTypeBack = !vehicle.HasTypeCopy && equipment.HasSecondGap(vehicle.Type);
        vehicle.IsConnected = equipment.IsConnected(vehicle.Id, vehicle.Type);
        vehicle.Length = reply.GetDouble(GetVehicle, TraciVariable.Length);
        vehicle.FuelClass = FuelClasses.Of(reply.GetString(GetVehicle, TraciVariable.VehicleClass));
        double gap = reply.GetDouble(GetVehicle, TraciVariable.Tau);
        vehicle.WantedGap = vehicle.OwnGap = double.IsFinite(vehicle.GapCap) ? vehicle.WantedGap : gap;
        vehicle.Limits = new VehicleLimits(
            reply.GetDouble(GetVehicle, TraciVariable.MaxAcceleration),
            reply.GetDouble(GetVehicle, TraciVariable.Deceleration),
            reply.GetDouble(GetVehicle, TraciVariable.MinGap)
        );
        vehicle.SpeedFactor = reply.GetDouble(GetVehicle, TraciVariable.SpeedFactor);
        vehicle.IsDescribed = true;
    }
}
