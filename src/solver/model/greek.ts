/** Greek and other letters that TeX has a name for. */
export const GREEK = new Map(
  (
    'α alpha,β beta,γ gamma,δ delta,ε varepsilon,ϵ epsilon,ζ zeta,η eta,θ theta,ϑ vartheta,ι iota,κ kappa,λ lambda,' +
    'μ mu,ν nu,ξ xi,π pi,ϖ varpi,ρ rho,ϱ varrho,σ sigma,ς varsigma,τ tau,υ upsilon,φ varphi,ϕ phi,χ chi,ψ psi,' +
    'ω omega,Γ Gamma,Δ Delta,Θ Theta,Λ Lambda,Ξ Xi,Π Pi,Σ Sigma,Υ Upsilon,Φ Phi,Ψ Psi,Ω Omega,ℓ ell,ħ hbar,ℏ hbar'
  )
    .split(',')
    .map((pair) => pair.split(' ') as [string, string]),
)
