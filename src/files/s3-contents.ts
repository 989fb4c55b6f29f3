import type { Readable } from 'node:stream';
import { awsClientOptions, loadAwsSdk } from '../config/aws.js';
import type { Settings } from '../config/settings.js';
import type { Contents } from './contents.js';

const CONNECT_TIMEOUT_MS = 5000;
const SILENCE_TIMEOUT_MS = 30_000;

export async function s3Contents(settings: Settings['s3']): Promise<Contents> {
  const [{ S3Client, GetObjectCommand, DeleteObjectCommand }, { Upload }] = await loadAwsSdk(
    '@aws-sdk/client-s3 @aws-sdk/lib-storage',
    Promise.all([import('@aws-sdk/client-s3'), import('@aws-sdk/lib-storage')]),
  );
  const client = new S3Client({
    ...awsClientOptions(settings),
    requestHandler: { connectionTimeout: CONNECT_TIMEOUT_MS, socketTimeout: SILENCE_TIMEOUT_MS },
    // Other services than Amazon's often lack virtual hosts, and the checksums that the SDK adds unasked.
    ...(settings.endpoint && { forcePathStyle: true, requestChecksumCalculation: 'WHEN_REQUIRED' }),
  });
  const objectOf = (id: string): { Bucket: string; Key: string } => ({
    Bucket: settings.bucket ?? '',
    Key: settings.prefix + id,
  });
  return {
    async write(id, content) {
      // One part of 5 MiB at a time. A failed upload is aborted, so that no parts stay.
      await new Upload({ client, params: { ...objectOf(id), Body: content }, queueSize: 1 }).done();
    },
    async read(id) {
      try {
        return (await client.send(new GetObjectCommand(objectOf(id)))).Body as Readable;
      } catch (error) {
        if ((error as Error).name === 'NoSuchKey') return null;
        throw error;
      }
    },
    remove: async (id) => void (await client.send(new DeleteObjectCommand(objectOf(id)))),
  };
}
