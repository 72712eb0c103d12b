using ArzCoSim.Model;

namespace ArzCoSim.Prediction;

/// <summary>The mean state that one lane's traffic is linearised about, and where it is dense enough to control.</summary>
internal interface IOperatingPoint
{
    /// <summary>The model of the lane's congested part as a whole.</summary>
    LinearModel Model { get; }

    /// <summary>At each node: 1 where the lane is congested, falling to 0 in free flow.</summary>
    double[] Congestion { get; }

    /// <summary>The congested length of the lane, in nodes.</summary>
    double CongestedNodes { get; }

    /// <summary>The mean speed (m/s) of the traffic about a position.</summary>
    double SpeedAt(double position);

    /// <summary>The mean of a profile over the traffic that obeys it; 0 if none does.</summary>
    double MeanOf(ReadOnlySpan<double> profile, ReadOnlySpan<double> engagement);

    /// <summary>Sets a plant's state to the present errors, and returns the coefficients to march them with.</summary>
    LocalModel Linearise(LocalPlant plant);

    /// <summary>Takes in the lane's fields as they are now. Called once a control period.</summary>
    void Observe(double accShare);
}
