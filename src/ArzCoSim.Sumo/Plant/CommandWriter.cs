using ArzCoSim.Actuation;
using ArzCoSim.Sumo.Processes;
using ArzCoSim.Sumo.Traci;

namespace ArzCoSim.Sumo.Plant;

/// <summary>Says each kind of command in TraCI.</summary>
internal sealed class CommandWriter(SumoLink link, VehicleDirectory directory, long periodMs)
{
    private const int DefaultSpeedMode = 31,
        ModeWithoutOwnModel = DefaultSpeedMode - 1;

    private static readonly Version FirstWithExactRamps = new(1, 23);

    // An older SUMO takes one step longer over a change of speed than it is told to.
    private readonly long surplusMs =
        SumoInstallation.ParseVersion(link.Version) < FirstWithExactRamps ? link.StepMs : 0;

    private TraciWriter Request => link.Connection.Request;

    public void Write(List<VehicleCommand> changes, long timeMs)
    {
        foreach ((string id, (CommandKind kind, double? value)) in changes)
        {
            // A vehicle that has arrived is no longer in the directory, and SUMO would refuse its command.
            // One that is not described has changed its type off the stretch, so the command was for its old one.
            if (directory.Find(id) is not { IsDescribed: true } vehicle)
            {
                continue;
            }

            if (kind == CommandKind.Gap)
            {
                SetGap(vehicle, value!.Value);
            }
            else if (kind == CommandKind.Speed)
            {
                CapSpeed(vehicle, value, timeMs);
            }
            else if (kind == CommandKind.Acceleration)
            {
                Accelerate(vehicle, value);
            }
        }
    }

    /// <summary>Lets a vehicle's own model decide its speed again.</summary>
    public void HandBack(KnownVehicle vehicle)
    {
        if (vehicle.HasSetSpeed)
        {
            Request.SetVehicle(TraciVariable.Speed, vehicle.Utf8, -1.0);
        }

        if (vehicle.HasOurSpeedMode && vehicle.SpeedMode == ModeWithoutOwnModel)
        {
            SetSpeedMode(vehicle, DefaultSpeedMode);
        }

        vehicle.HasSetSpeed = vehicle.HasOurSpeedMode = false;
    }

    private void SetSpeedMode(KnownVehicle vehicle, int mode)
    {
        vehicle.SpeedMode = mode;
        Request.SetSpeedMode(vehicle.Utf8, mode);
    }

    private void SetGap(KnownVehicle vehicle, double gap)
    {
        vehicle.WantedGap = gap;

        // Setting the type would also undo what another client has set.
        if (vehicle.NeedsTypeBack && gap == vehicle.OwnGap && !link.IsAttached)
        {
            vehicle.WriteType(Request, vehicle.Type!);
            vehicle.WasJustGivenGap = true;
        }
        else
        {
            vehicle.WriteGap(Request);
        }
    }

    // The ramp lasts until the control step that is sure to renew it. Meanwhile SUMO withholds the emergency brake,
    // so a cap that is out of the vehicle's reach is not set at all.
    private void CapSpeed(KnownVehicle vehicle, double? cap, long timeMs)
    {
        long durationMs = Clock.RoundUp(timeMs + periodMs, periodMs) - timeMs;
        double reach = vehicle.Limits.Acceleration * Clock.Seconds(durationMs + (timeMs % periodMs));
        if (cap <= vehicle.Speed + reach)
        {
            vehicle.HasSetSpeed = true;
            Request.Ramp(TraciVariable.SlowDown, vehicle.Utf8, cap.Value, Clock.Seconds(durationMs - surplusMs));
        }
        else
        {
            HandBack(vehicle);
        }
    }

    private void Accelerate(KnownVehicle vehicle, double? acceleration)
    {
        if (acceleration is null)
        {
            HandBack(vehicle);
            return;
        }

        // Any other mode is another client's, and stays.
        if (vehicle.SpeedMode == DefaultSpeedMode)
        {
            vehicle.HasOurSpeedMode = true;
            SetSpeedMode(vehicle, ModeWithoutOwnModel);
        }

        // SUMO multiplies the two into a change of speed, so the duration cannot be zero.
        double duration = Math.Max(Clock.Seconds(periodMs - surplusMs), 1e-6);
        vehicle.HasSetSpeed = true;
        Request.Ramp(
            TraciVariable.Acceleration,
            vehicle.Utf8,
            acceleration.Value * Clock.Seconds(periodMs) / duration,
            duration
        );
    }
}
