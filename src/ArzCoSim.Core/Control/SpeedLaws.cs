namespace ArzCoSim.Control;

/// <summary>An on-board law that sets one vehicle's speed from what it sees ahead.</summary>
internal interface ISpeedLaw
{
    /// <summary>The speed to drive, m/s. The distance is bumper to bumper, m.</summary>
    double Command(double distance, double speed, double leaderSpeed, double desiredSpeed);
}

/// <summary>FollowerStopper (Stern et al. 2018, arXiv 1705.01693).</summary>
/// <remarks>Three parabolas Δx_k = Δx_k⁰ + (Δv₋)² / (2 d_k) part the plane into stop, follow, blend and cruise.</remarks>
internal sealed class FollowerStopper : ISpeedLaw
{
    public double Command(double distance, double speed, double leaderSpeed, double desiredSpeed)
    {
        double closing = Math.Min(leaderSpeed - speed, 0);
        double stop = Boundary(4.5, 1.5),
            follow = Boundary(5.25, 1.0),
            cruise = Boundary(6.0, 0.5);
        double matched = Math.Clamp(leaderSpeed, 0, desiredSpeed);
        return distance <= stop ? 0
            : distance <= follow ? matched * (distance - stop) / (follow - stop)
            : distance <= cruise ? matched + ((desiredSpeed - matched) * (distance - follow) / (cruise - follow))
            : desiredSpeed;

        double Boundary(double atRest, double deceleration) => atRest + (closing * closing / (2 * deceleration));
    }
}

/// <summary>The PI controller with saturation (Stern et al. 2018).</summary>
/// <remarks>It takes the vehicle's own recent mean speed as its target, so it needs no desired speed.</remarks>
internal sealed class PiSaturation(double period) : ISpeedLaw
{
    private const double AveragingTime = 38; // s
    private const double CatchUpSpeed = 1,
        LowerDistance = 7,
        UpperDistance = 30,
        BlendWidth = 2; // m/s, m, m, m

    private readonly Queue<double> speeds = new();
    private double sum;
    private double? previous;

    /// <summary>Feeds the mean speed, also before control starts.</summary>
    public void Remember(double speed)
    {
        speeds.Enqueue(speed);
        sum += speed;
        if (speeds.Count > Math.Max(1, AveragingTime / period))
        {
            sum -= speeds.Dequeue();
        }
    }

    public double Command(double distance, double speed, double leaderSpeed, double desiredSpeed)
    {
        double target =
            (sum / speeds.Count)
            + (CatchUpSpeed * Math.Clamp((distance - LowerDistance) / (UpperDistance - LowerDistance), 0, 1));
        double safeDistance = Math.Max(2 * (leaderSpeed - speed), 4);
        double alpha = Math.Clamp((distance - safeDistance) / BlendWidth, 0, 1),
            beta = 1 - (alpha / 2);
        previous = (beta * ((alpha * target) + ((1 - alpha) * leaderSpeed))) + ((1 - beta) * (previous ?? speed));
        return Math.Max(previous.Value, 0);
    }
}
