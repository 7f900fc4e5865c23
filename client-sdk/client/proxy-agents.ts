/** The proxy agents, as an ES module. esbuild gives `import()` of a CommonJS library no named exports when it splits. */
export { HttpProxyAgent } from 'http-proxy-agent';
export { HttpsProxyAgent } from 'https-proxy-agent';
