using ArzCoSim.Actuation;
using ArzCoSim.Loop;

namespace ArzCoSim.Grpc;

/// <summary>Checks the commands of a client that is its run's law.</summary>
internal static class ClientActions
{
    // Any sane number is taken, since the gap limits then apply.
    private const double WildestGap = 1e6; // s

    public static ExternalAction Read(V1.ProfileAction action, ControlLoop loop)
    {
        if (loop.Settings.Controller.Law.RunsOnBoard)
        {
            throw CallLimiter.Invalid("a law on board commands single cars: send cars, not profiles");
        }

        IEnumerable<IReadOnlyList<double>> lanes = action.Lanes.Select(lane => lane.GapS);
        return new ExternalAction(
            Wire.ReadByNode(lanes, loop.Estimator.Fields, -WildestGap, WildestGap, "gap_s"),
            null
        );
    }

    public static ExternalAction Read(V1.GapAction action, ControlLoop loop)
    {
        RequireKnown(action.Gaps.Select(wish => wish.Id), loop, []);
        return new ExternalAction(
            null,
            [
                .. from wish in action.Gaps
                let gap = Wire.Within(wish.GapS, -WildestGap, WildestGap, "gap_s", wish.Id)
                select new VehicleCommand(wish.Id, new Command(CommandKind.Gap, gap)),
            ]
        );
    }

    public static ExternalAction Read(V1.CarAction action, ControlLoop loop)
    {
        // A car's last report may be older than its leaving, which the roadside cannot know.
        HashSet<string> reported = [.. loop.Controller.View.Cars.Views.ToArray().Select(car => car.Id)];
        RequireKnown(action.Commands.Select(wish => wish.Id), loop, reported);
        return new ExternalAction(
            null,
            [.. action.Commands.Where(wish => wish.ValueCase != V1.CarCommand.ValueOneofCase.None).Select(Read)]
        );
    }

    private static VehicleCommand Read(V1.CarCommand wish)
    {
        (CommandKind kind, double value) = wish.ValueCase switch
        {
            V1.CarCommand.ValueOneofCase.GapS => (CommandKind.Gap, wish.GapS),
            V1.CarCommand.ValueOneofCase.SpeedMps => (CommandKind.Speed, wish.SpeedMps),
            _ => (CommandKind.Acceleration, wish.AccelerationMps2),
        };
        if (double.IsNaN(value))
        {
            throw CallLimiter.Invalid($"vehicle {Spelling.Quote(wish.Id)}: {kind.Column} is not a number");
        }

        return new VehicleCommand(
            wish.Id,
            new Command(kind, Math.Clamp(value, -SpeedActuator.Fastest, SpeedActuator.Fastest))
        );
    }

    private static void RequireKnown(IEnumerable<string> ids, ControlLoop loop, HashSet<string> reported)
    {
        var listed = new HashSet<string>();
        foreach (string id in ids)
        {
            if (loop.Fleet.Find(id) is not { IsControlled: true } && !reported.Contains(id))
            {
                throw CallLimiter.Invalid($"{Spelling.Quote(id)} is not a connected vehicle on the road");
            }

            if (!listed.Add(id))
            {
                throw CallLimiter.Invalid($"the vehicle id {Spelling.Quote(id)} is listed twice");
            }
        }
    }
}
