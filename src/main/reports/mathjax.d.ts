/** The part of MathJax's Node entry that reports use. The package has no declarations. */
declare module 'mathjax' {
  const MathJax: {
    init(configuration: object): Promise<unknown>
    tex2svgPromise(tex: string, options: object): Promise<object>
    startup: { adaptor: { firstChild(node: object): object; serializeXML(node: object): string } }
  }
  export default MathJax
}
