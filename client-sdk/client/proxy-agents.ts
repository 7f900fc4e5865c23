/** The proxy agents as an ES module. When esbuild splits, `import()` of a CommonJS library has no named exports. */
export { HttpProxyAgent } from 'http-proxy-agent';
export { HttpsProxyAgent } from 'https-proxy-agent';
