export default {
  transform: {},
  testMatch: ['<rootDir>/test/**/*.test.js'],
  // These need the package registries or a virtual machine, and have npm scripts of their own.
  testPathIgnorePatterns: process.env.BURETTE_SLOW_TESTS ? [] : ['/test/system/', '/test/package/'],
  setupFilesAfterEnv: ['<rootDir>/test/support/setup.js'],
  testTimeout: 300_000,
  maxWorkers: '100%',
};
