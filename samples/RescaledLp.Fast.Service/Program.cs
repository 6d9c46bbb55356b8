using RescaledLp.Fast;
using RescaledLp.Fast.Service;

// Before the port opens, so that no request waits for the solver to be compiled.
Engine.WarmUp();
SolveService.Create(args).Run();
