using ArzCoSim.Model;

namespace ArzCoSim.Control;

/// <summary>Which mix of the predicted fields is wanted: OnSpeed · v + OnW · w.</summary>
internal readonly record struct Feedback(double OnSpeed, double OnW)
{
    /// <summary>The law u = (k v - θ c5 w) / c6.</summary>
    public static Feedback Law(LinearModel model, double gain, double cancellation) =>
        new(gain / model.Authority, -cancellation * model.C5 / model.Authority);

    public static Feedback SpeedOnly => new(1, 0);

    public static Feedback WOnly => new(0, 1);
}

/// <summary>The paper's explicit kernels γ, η and r: the feedback on (w, v) a time s ahead, with no input.</summary>
/// <remarks>
/// These are -Z_i and -Y_i of equation trans-beta, with exp(c2 y) folded into each exponent, so that none is
/// positive. The terms with k predict v and the others predict w.
/// </remarks>
/// <param name="Model">The plant.</param>
/// <param name="Feedback">What to predict.</param>
/// <param name="Inlet">Where the road begins; minus infinity leaves out the first branch.</param>
/// <param name="Outlet">Where it ends; infinity leaves out the third branch.</param>
internal readonly record struct FreeResponse(LinearModel Model, Feedback Feedback, double Inlet, double Outlet)
{
    /// <summary>The road on which the feedback at x depends, s ahead.</summary>
    public (double From, double To) Support(double x, double s) =>
        (Math.Max(x - (Model.Speed * s), Inlet), Math.Min(x + (Model.WaveSpeed * s), Outlet));

    /// <summary>Adds the weights on w and on v, each times its own factor.</summary>
    public void AddTo(double x, double s, Stencil onW, double wFactor, Stencil onV, double vFactor)
    {
        double c1 = Model.Speed, c2 = Model.C2, c4 = Model.WaveSpeed, c5 = Model.C5, c7 = Model.C7;
        (double toSpeed, double toW) = Feedback;
        double coneStart = x - (c1 * s), coneEnd = x + (c4 * s);

        if (coneStart >= Inlet)
        {
            onW.AddPoint(coneStart, wFactor * toW * Math.Exp(-c1 * c2 * s));
        }
        else
        {
            // First branch: the w that reaches x has yet to enter, as a reflection of v at the inlet.
            coneStart = Inlet + (c4 * (s - ((x - Inlet) / c1)));
            double decay = Math.Exp(-c2 * (x - Inlet));
            double reflected = c5 * (toSpeed - (c7 * toW)) * decay / (c1 + c4);
            onV.AddPoint(coneStart, -vFactor * toW * c7 * decay);
            onV.AddIntegral(Inlet, coneStart, vFactor * reflected * c1 * c7 / c4);
            onW.AddIntegral(Inlet, coneStart, -wFactor * reflected);
        }

        onV.AddPoint(Math.Min(coneEnd, Outlet), vFactor * toSpeed);
        double coneLimit = coneEnd;
        if (coneEnd > Outlet)
        {
            // Third branch: the v that reaches x is still to be made by the outlet's own dynamics.
            coneLimit = Outlet - (c1 / c4 * (coneEnd - Outlet));
            onW.AddIntegral(coneLimit, Outlet, -wFactor * toSpeed * c5 / c1, c2, Outlet);
        }

        onW.AddIntegral(coneStart, coneLimit, -wFactor * toSpeed * c5 / (c1 + c4), c1 * c2 / (c1 + c4), coneEnd);
    }
}
