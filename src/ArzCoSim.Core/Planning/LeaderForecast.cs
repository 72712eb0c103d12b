using System.Runtime.CompilerServices;
using ArzCoSim.Estimation;
using ArzCoSim.Roads;

namespace ArzCoSim.Planning;

/// <summary>How the speeds ahead are carried back to a car's leader.</summary>
internal enum ForecastMethod
{
    Pde,
    FixedWaveSpeed,
    Radar,
}

/// <summary>The next controlled car in the lane.</summary>
/// <param name="Position">Its front at the fields' time, m. On a ring it lies beyond the follower's, by a lap if need be.</param>
/// <param name="Speeds">Its plan.</param>
internal readonly record struct CarAhead(double Position, Series Speeds);

/// <summary>Forecasts the speed of a car's leader from the observer's fields and the plan of the controlled car ahead.</summary>
/// <remarks>
/// The PDE is ARZ in the vehicles' own coordinate n, with one vehicle to a cell: ∂s/∂t = ∂v/∂n and
/// ∂v/∂t = θ V'(s) ∂v/∂n + (V(s) - v) / T. All its information runs backwards, so it is marched from the front, car by car.
/// </remarks>
internal sealed class LeaderForecast(ForecastMethod method, PlannerTuning tuning)
{
    private const double VehicleLength = 5; // m
    private const double JamSpacing = 7; // m
    private const double WeakestResponse = 0.25; // of V' in a jam
    private const double GapGrowth = 0.2; // the share of the drivers' time gap that grows as 1 / V'

    // Of the leader and each vehicle ahead of it: its speed now (m/s), and when that reaches the leader (s).
    private readonly double[] speeds = new double[4 * PlannedCar.SeriesLength(tuning)],
        lags = new double[4 * PlannedCar.SeriesLength(tuning)],
        ahead = new double[PlannedCar.SeriesLength(tuning)];
    private int count;

    /// <summary>The last forecast, m/s.</summary>
    public Series Leader { get; } = new(PlannedCar.SeriesLength(tuning));

    /// <summary>Fills <see cref="Leader"/> for some seconds from the fields' time on.</summary>
    /// <param name="field">The car's lane.</param>
    /// <param name="fieldTime">The time that the field shows, s.</param>
    /// <param name="car">Its last report.</param>
    /// <param name="reportTime">When that was sent, s.</param>
    /// <param name="next">The controlled car ahead, if it has a plan.</param>
    /// <param name="outlook">Serves beyond all that is known.</param>
    /// <param name="seconds">The forecast's length.</param>
    public void Make(
        LaneField field,
        double fieldTime,
        in CarView car,
        double reportTime,
        CarAhead? next,
        Outlook outlook,
        int seconds
    )
    {
        Span<double> leader = Leader.Restart(fieldTime, seconds);
        double position = car.X + car.Spacing + VehicleLength + (car.LeaderSpeed * (fieldTime - reportTime));
        (count, speeds[0], lags[0]) = (1, car.LeaderSpeed, 0);
        double? surplus =
            method == ForecastMethod.Radar ? null : FindVehicles(field, position, next?.Position, seconds);
        if (surplus is { } early)
        {
            next!.Value.Speeds.Sample(fieldTime + early, leader);
        }
        else
        {
            outlook.Extrapolate(fieldTime, speeds[count - 1], leader);
        }

        if (method == ForecastMethod.Pde)
        {
            speeds[count - 1] = leader[0];
            for (int vehicle = count - 2; vehicle >= 0; vehicle--)
            {
                Follow(leader, speeds[vehicle]);
            }
        }
        else
        {
            Shift(leader);
        }

        // The radar is right about the present.
        double miss = car.LeaderSpeed - Leader.At(reportTime),
            fade = Math.Exp(-1 / tuning.RadarMemory);
        for (int k = 0; k < leader.Length; k++)
        {
            leader[k] = double.MaxNative(leader[k] + miss, 0);
            miss *= fieldTime + k < reportTime ? 1 : fade;
        }
    }

    // Lines vehicles up along the field. If they reach the controlled car at the end, it returns by how much (s) the last is past it.
    private double? FindVehicles(LaneField field, double position, double? end, int seconds)
    {
        Grid grid = field.Grid;
        double last = grid.IsRing ? position + grid.Length : grid.Start + grid.Length;
        while (true)
        {
            double speed = speeds[count - 1],
                spacing = Spacing(speed),
                lag = method == ForecastMethod.Pde ? 1 / Response(speed) : spacing / (speed + tuning.FixedWaveSpeed);
            if (position >= end - (spacing / 4))
            {
                return lag * (position - end) / spacing;
            }

            position += spacing;
            bool isKnown = position <= last && grid.Interpolate(field.Density, position) > LaneField.EmptyBelow;
            if (!isKnown || lags[count - 1] > seconds || count == speeds.Length)
            {
                return null;
            }

            (speeds[count], lags[count]) = (grid.Interpolate(field.Speed, position), lags[count - 1] + lag);
            count++;
        }
    }

    // The inverse of V(s), front to front, m.
    private double Spacing(double speed) =>
        JamSpacing + (speed * double.Lerp(JamSpacing / tuning.JamWaveSpeed, 1 / Response(speed), GapGrowth));

    // V'(s), 1/s.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Response(double speed)
    {
        double squared = speed * speed * (1 / (tuning.FreeSpeed * tuning.FreeSpeed));
        return double.MaxNative(1 - (squared * squared), WeakestResponse) * (tuning.JamWaveSpeed / JamSpacing);
    }

    // Turns a vehicle's speeds into those of its follower, by the implicit midpoint rule. The deficit is V(s) - v.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Follow(Span<double> series, double speed)
    {
        double theta = tuning.Anticipation,
            perTau = 1 / tuning.Relaxation,
            kept = 1 / (1 + (perTau / 2)),
            perFree = 1 / (tuning.FreeSpeed * tuning.FreeSpeed),
            most = tuning.JamWaveSpeed / JamSpacing,
            before = series[0];
        double deficit = tuning.Relaxation * (1 - theta) * Response(speed) * (before - speed),
            gain = theta + (perTau * kept * (1 - theta) / 2);
        series[0] = speed;
        for (int k = 1; k < series.Length; k++)
        {
            double lead = (before + series[k]) / 2,
                squared = lead * lead * perFree,
                response = double.MaxNative(1 - (squared * squared), WeakestResponse) * most;
            double acceleration =
                ((gain * response * (lead - speed)) + (perTau * kept * deficit)) / (1 + (gain * response / 2));
            acceleration = Bounds.Clamp(acceleration, -speed, tuning.DriverAcceleration);
            deficit += (response * (lead - speed - (acceleration / 2))) - acceleration;
            before = series[k];
            series[k] = speed += acceleration;
        }
    }

    // Carries the speeds back unchanged.
    private void Shift(Span<double> leader)
    {
        leader.CopyTo(ahead);
        for (int k = 0, vehicle = 0; k < leader.Length; k++)
        {
            while (vehicle < count - 1 && lags[vehicle + 1] <= k)
            {
                vehicle++;
            }

            double late = k - lags[vehicle];
            leader[k] =
                vehicle < count - 1
                    ? double.Lerp(speeds[vehicle], speeds[vehicle + 1], late / (lags[vehicle + 1] - lags[vehicle]))
                    : double.Lerp(ahead[(int)late], ahead[Math.Min((int)late + 1, leader.Length - 1)], late % 1);
        }
    }
}
