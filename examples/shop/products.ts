import { connectionOf, PageArgs, paginate, Public, Requires, type Page } from 'doorward';
import { Arg, Args, Ctx, Field, InputType, Int, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import type { ShopContext } from './shop.js';

@ObjectType()
export class Product {
  @Field(() => Int)
  id!: number;

  @Field(() => String)
  name!: string;

  @Field(() => Int, { description: 'In cents.' })
  price!: number;

  // Nullable, so that a denial leaves the rest of the product standing.
  @Field(() => Int, { nullable: true, description: 'What the shop pays, in cents.' })
  @Requires('product.cost')
  cost!: number;

  @Field(() => Int)
  stock!: number;
}

@InputType()
class ProductInput {
  @Field(() => String)
  name!: string;

  @Field(() => Int)
  price!: number;

  @Field(() => Int)
  cost!: number;

  @Field(() => Int)
  stock!: number;
}

const ProductConnection = connectionOf('Product', () => Product);

@Resolver()
export class ProductResolver {
  @Query(() => ProductConnection)
  @Public()
  products(@Args(() => PageArgs) page: PageArgs, @Ctx() { shop }: ShopContext): Promise<Page<Product>> {
    return paginate<Product, [number]>(page, {
      name: 'products',
      keyTypes: ['integer'],
      keyOf: ({ id }) => [id],
      fetch: ({ after, skip, take }) =>
        shop.products.filter(({ id }) => !after || id > after[0]).slice(skip, skip + take),
      count: () => shop.products.length,
    });
  }

  @Mutation(() => Product)
  @Requires('product.create')
  async createProduct(
    @Arg('input', () => ProductInput) input: ProductInput,
    @Ctx() { shop, audit }: ShopContext,
  ): Promise<Product> {
    const product = shop.addProduct(input);
    await audit('product.create', { type: 'product', id: String(product.id) });
    return product;
  }
}
